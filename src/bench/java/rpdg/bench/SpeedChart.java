package rpdg.bench;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.CategoryChartBuilder;
import org.knowm.xchart.CategorySeries.CategorySeriesRenderStyle;
import org.knowm.xchart.style.Styler;
import rpdg.bench.Measurement.PeerFit;

/** Each contestant's seconds on the workloads that MLlib takes. */
final class SpeedChart {
  private SpeedChart() {}

  static void draw(List<Measurement> all, Path file) throws IOException {
    CategoryChart chart =
        new CategoryChartBuilder()
            .width(1100)
            .height(560)
            .title("Seconds to the same accuracy")
            .yAxisTitle("seconds")
            .build();
    chart
        .getStyler()
        .setDefaultSeriesRenderStyle(CategorySeriesRenderStyle.Scatter)
        .setOverlapped(true)
        .setYAxisLogarithmic(true)
        .setXAxisLabelRotation(90)
        .setYAxisDecimalPattern("0.##")
        .setLegendPosition(Styler.LegendPosition.OutsideE)
        .setMarkerSize(11)
        .setChartBackgroundColor(Color.WHITE);
    add(chart, all, "spark-rpdg", m -> m.ours().seconds());
    add(chart, all, "MLlib", m -> seconds(m, m.peers().mllibAccurate(), true));
    add(chart, all, "MLlib, stopped short", m -> seconds(m, m.peers().mllibAccurate(), false));
    add(chart, all, "Fastest on one machine", m -> seconds(m, m.peers().fastest(), true));
    BitmapEncoder.saveBitmap(chart, file.toString(), BitmapEncoder.BitmapFormat.PNG);
  }

  private static @Nullable Double seconds(Measurement m, @Nullable PeerFit fit, boolean accurate) {
    return fit != null && m.accurate(fit) == accurate ? fit.seconds() : null;
  }

  private static void add(
      CategoryChart chart,
      List<Measurement> all,
      String name,
      Function<Measurement, @Nullable Double> seconds) {
    List<@Nullable Double> points = all.stream().map(seconds).toList();
    if (points.stream().anyMatch(Objects::nonNull)) {
      chart.addSeries(name, all.stream().map(m -> m.workload().name()).toList(), points);
    }
  }
}
