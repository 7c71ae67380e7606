package rpdg.job.report;

import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** An SVG picture under construction. It is narrow, so that its letters can be read on a phone. */
final class Drawing {
  static final int WIDTH = 360;
  static final String INK = "#505b6b";
  static final String GRID = "#e3e7ed";
  static final String BARS = "#d5dbe3";
  static final String SHADE = "#f4f6f9";

  /** About the width of a letter. */
  static final double LETTER = 6.2;

  private final StringBuilder body = new StringBuilder();

  static String colour(int line) {
    return "#%06x".formatted(ChartLayout.COLOURS[line % ChartLayout.COLOURS.length]);
  }

  void line(double x, double y, double toX, double toY, String colour, double width) {
    curve(new double[] {x, toX}, new double[] {y, toY}, colour, width);
  }

  /** It has a gap at each point that is NaN. */
  void curve(double[] x, double[] y, String colour, double width) {
    body.append(
        "<path fill=\"none\" stroke=\"" + colour + "\" stroke-width=\"" + width + "\" d=\"");
    boolean joined = false;
    for (int i = 0; i < x.length; i++) {
      if (!Double.isNaN(x[i] + y[i])) {
        body.append(joined ? 'L' : 'M').append(point(x[i], y[i]));
      }
      joined = !Double.isNaN(x[i] + y[i]);
    }
    body.append("\"/>");
  }

  /** Shades what lies between two curves, wherever both have points. */
  void band(double[] x, double[] lower, double[] upper, String colour, double opacity) {
    StringBuilder outline = new StringBuilder();
    int start = 0;
    for (int end = 0; end <= x.length; end++) {
      if (end == x.length || Double.isNaN(x[end] + lower[end] + upper[end])) {
        for (int i = start; i < end; i++) {
          outline.append(i == start ? 'M' : 'L').append(point(x[i], lower[i]));
        }
        for (int i = end - 1; i >= start; i--) {
          outline.append('L').append(point(x[i], upper[i]));
        }
        start = end + 1;
      }
    }
    if (!outline.isEmpty()) {
      body.append(
          "<path class=\"band\" opacity=\""
              + opacity
              + "\" fill=\""
              + colour
              + "\" d=\""
              + outline
              + "\"/>");
    }
  }

  void box(double x, double y, double width, double height, String colour) {
    if (width > 0 && height > 0) {
      body.append("<path fill=\"" + colour + "\" d=\"M" + point(x, y))
          .append("h" + round(width) + "v" + round(height) + "h" + round(-width) + "z\"/>");
    }
  }

  void dot(double x, double y, String colour) {
    if (!Double.isNaN(x + y)) {
      body.append(
          "<circle cx=\""
              + round(x)
              + "\" cy=\""
              + round(y)
              + "\" r=\"2.6\" fill=\""
              + colour
              + "\"/>");
    }
  }

  /** Takes {@code start}, {@code middle} or {@code end} for what stands at the point. */
  void text(double x, double y, String anchor, String colour, String words) {
    body.append("<text x=\"" + round(x) + "\" y=\"" + round(y) + "\" text-anchor=\"" + anchor)
        .append("\" fill=\"" + colour + "\">" + Page.escape(words) + "</text>");
  }

  /** Writes the names of lines in their colours below a height, and returns the height reached. */
  double legend(double top, List<String> names) {
    double x = WIDTH;
    double y = top;
    for (int line = 0; names.size() > 1 && line < names.size(); line++) {
      String name = "● " + StringUtils.abbreviateMiddle(names.get(line), "…", 40);
      if (x + LETTER * name.length() > WIDTH) {
        x = 0;
        y += 14;
      }
      text(x, y - 3, "start", colour(line), name);
      x += LETTER * (name.length() + 3);
    }
    return y;
  }

  /** Takes what a screen reader says for it. */
  String svg(String description, double height) {
    return "<svg role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %s %s\" font-size=\"11\">%s</svg>"
        .formatted(Page.escape(description), WIDTH, round(height), body);
  }

  private static String point(double x, double y) {
    return round(x) + " " + round(y);
  }

  private static double round(double pixels) {
    return Math.rint(10 * pixels) / 10;
  }
}
