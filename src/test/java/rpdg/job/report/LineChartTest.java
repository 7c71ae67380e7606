package rpdg.job.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;
import rpdg.job.report.LineChart.ChartAxis;
import rpdg.job.report.LineChart.Series;

class LineChartTest {
  private static LineChart chart(String name, double... y) {
    double[] x = IntStream.range(0, y.length).asDoubleStream().toArray();
    return new LineChart(
        name,
        ChartAxis.linear(name),
        ChartAxis.log(name),
        List.of(new Series(name, x, y), new Series(name, x, y)));
  }

  @Test
  void namesStayText() throws Exception {
    assumeTrue(ChartLayout.hasFonts());
    String name = "</svg><script>a & \"b\"</script>";
    String svg = chart(name, 1, 0.1, 1e-5).svg().orElseThrow();
    Document parsed =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(svg)));
    assertThat(svg).startsWith("<svg").doesNotContain("<script");
    assertThat(parsed.getElementsByTagName("title").item(0).getTextContent()).startsWith(name);
  }

  @Test
  void pointsThatAnAxisCannotShowAreLeftOut() {
    assumeTrue(ChartLayout.hasFonts());
    assertThat(chart("gap", 1, 0.5, Double.NaN, 0, -1).svg())
        .isPresent()
        .isEqualTo(chart("gap", 1, 0.5).svg());
    assertThat(chart("", 1).svg(440, 320).orElseThrow()).contains("viewBox=\"0 0 440 320\"");
    assertThat(chart("gap", Double.NaN, 0).svg()).isEmpty();
    assertThat(chart("gap").png()).isEmpty();
  }

  @Test
  void chartsStandSideBySide() throws Exception {
    assumeTrue(ChartLayout.hasFonts());
    LineChart chart = chart("gap", 1, 0.1);
    BufferedImage one = ImageIO.read(new ByteArrayInputStream(chart.png().orElseThrow()));
    BufferedImage two =
        ImageIO.read(new ByteArrayInputStream(LineChart.png(List.of(chart, chart)).orElseThrow()));
    int width = one.getWidth();
    int[] pixels = one.getRGB(0, 0, width, one.getHeight(), null, 0, width);
    assertThat(IntStream.of(pixels).anyMatch(rgb -> (rgb & 0xFFFFFF) == 0xD55E00)).isTrue();
    assertThat(two.getRGB(width, 0, width, one.getHeight(), null, 0, width)).isEqualTo(pixels);
  }
}
