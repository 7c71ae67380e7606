package rpdg.job.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import rpdg.job.report.LineChart.Series;

/** The look of every chart. */
final class ChartLayout {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart, and a few darker ones. */
  static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x882255, 0x999933,
    0x888888
  };

  private static final int MOST_MARKERS = 30;

  /** About the pixels that a legend takes for a letter, for a line's sample, and for a row. */
  private static final int LETTER = 7;

  private static final int SAMPLE = 40;
  private static final int ROW = 26;

  /** The positions that the lines take along an axis. */
  private record Span(double least, double length) {
    static Span of(List<Series> lines, Function<Series, double[]> positions) {
      DoubleSummaryStatistics range =
          lines.stream().map(positions).flatMapToDouble(Arrays::stream).summaryStatistics();
      return new Span(range.getMin(), range.getMax() - range.getMin());
    }

    double[] oddPoint() {
      return new double[] {least + length / Math.PI};
    }
  }

  private ChartLayout() {}

  /** Without fonts the JDK throws one of several unchecked types, by version and vendor. */
  static boolean hasFonts() {
    try {
      FontRenderContext context = new FontRenderContext(null, true, false);
      return font(Font.PLAIN, 12).getStringBounds("0", context).getWidth() > 0;
    } catch (RuntimeException | InternalError e) {
      return false;
    }
  }

  /** The further height for a legend that is too wide for one row, and so has one for each line. */
  static int legendHeight(LineChart chart, int width) {
    int across =
        chart.series().stream().mapToInt(line -> SAMPLE + LETTER * line.name().length()).sum();
    return across <= width ? 0 : ROW * (chart.series().size() - 1);
  }

  /** Lays out a chart whose points are positions: exponents, on a log axis. */
  static XYChart of(LineChart source, int width, int height) {
    XYChart chart = new XYChart(width, height);
    chart.setTitle(source.title());
    chart.setXAxisTitle(source.x().label());
    chart.setYAxisTitle(source.y().label());
    XYStyler style = chart.getStyler();
    plain(style);
    List<Series> lines = source.series();
    style.setLegendVisible(lines.size() > 1);
    if (legendHeight(source, width) > 0) {
      style.setLegendLayout(Styler.LegendLayout.Vertical);
    }
    Span across = Span.of(lines, Series::x);
    Span up = Span.of(lines, Series::y);
    // A log axis is a linear axis of exponents: the library's own draws nine grid lines a decade.
    style.setxAxisTickLabelsFormattingFunction(at -> tick(source.x(), across, at));
    style.setyAxisTickLabelsFormattingFunction(at -> tick(source.y(), up, at));
    if (source.x().logarithmic()) {
      style.setXAxisTickMarkSpacingHint(spacing(across, width));
    }
    if (source.y().logarithmic()) {
      style.setYAxisTickMarkSpacingHint(spacing(up, height));
    }
    // Evenly spaced points would get ticks such as 101, 202, so an unseen one breaks the pattern.
    XYSeries unseen = chart.addSeries("\0", across.oddPoint(), up.oddPoint());
    unseen.setMarker(SeriesMarkers.NONE).setShowInLegend(false);
    boolean few = lines.stream().allMatch(line -> line.x().length <= MOST_MARKERS);
    for (int i = 0; i < lines.size(); i++) {
      add(chart, lines.get(i), few, new Color(COLOURS[i % COLOURS.length]));
    }
    return chart;
  }

  private static void add(XYChart chart, Series line, boolean marked, Color colour) {
    // The library needs names that are neither empty nor repeated.
    String name = line.name();
    while (name.isEmpty() || chart.getSeriesMap().containsKey(name)) {
      name += " ";
    }
    XYSeries drawn = chart.addSeries(name, line.x(), line.y());
    drawn.setMarker(marked && !line.dashed() ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE);
    drawn.setMarkerColor(colour);
    drawn.setLineColor(colour);
    drawn.setSmooth(false);
    float[] dashes = line.dashed() ? new float[] {6, 5} : null;
    drawn.setLineStyle(
        new BasicStroke(2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
  }

  private static void plain(XYStyler style) {
    style.setChartBackgroundColor(Color.WHITE);
    style.setChartTitleFont(font(Font.BOLD, 15));
    style.setAxisTitleFont(font(Font.PLAIN, 13));
    style.setAxisTickLabelsFont(font(Font.PLAIN, 12));
    style.setLegendFont(font(Font.PLAIN, 12));
    style.setLegendPosition(Styler.LegendPosition.OutsideS);
    style.setLegendLayout(Styler.LegendLayout.Horizontal);
    style.setLegendBorderColor(Color.WHITE);
    style.setPlotBorderColor(Color.GRAY);
    style.setPlotGridLinesColor(new Color(0xE4E4E4));
    style.setPlotGridLinesStroke(new BasicStroke(1));
    style.setAxisTicksLineVisible(false);
    style.setMarkerSize(6);
    style.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
  }

  /** Pixels between ticks, so that they fall on powers of ten when the lines span two of them. */
  private static int spacing(Span decades, int pixels) {
    return (int) (0.7 * pixels / (decades.length < 2 ? 5 : Math.min(decades.length, 9)));
  }

  private static String tick(LineChart.ChartAxis axis, Span span, double at) {
    double value = axis.logarithmic() ? Math.pow(10, at) : at;
    double toTellApart = Math.max(2, 2 - Math.floor(Math.log10(span.length)));
    MathContext digits = new MathContext((int) Math.min(9, axis.logarithmic() ? toTellApart : 9));
    BigDecimal rounded = new BigDecimal(value, digits).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -2 && exponent <= 5
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  private static Font font(int style, int size) {
    return new Font(Font.SANS_SERIF, style, size);
  }
}
