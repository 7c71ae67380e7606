package rpdg.job.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.text.StringEscapeUtils;
import rpdg.terms.cell.Words;

/** The body of a report. It takes plain text and escapes it, so a user's words stay words. */
public final class Page {
  /** Small, so that the labels can be read on a phone. */
  private static final int CHART_WIDTH = 440;

  private static final int CHART_HEIGHT = 320;

  private final StringBuilder html = new StringBuilder();

  Page() {}

  public void heading(String text) {
    element("h2", text);
  }

  /** A paragraph that explains what stands next to it. */
  public void note(String text) {
    markup("<p class=\"note\">" + escape(text) + "</p>\n");
  }

  public void table(List<String> header, List<List<String>> rows) {
    markup("<table>\n<tr>");
    header.forEach(cell -> element("th", cell));
    for (List<String> row : rows) {
      markup("</tr>\n<tr>");
      row.forEach(cell -> element("td", cell));
    }
    markup("</tr>\n</table>\n");
  }

  /** A table of numbers that must not wrap. On a narrow screen it scrolls sideways. */
  void figures(List<String> header, List<List<String>> rows) {
    markup("<div class=\"figures\">\n");
    table(header, rows);
    markup("</div>\n");
  }

  /** Named numbers with a bar each, of which the first is the longest. */
  void bars(List<Map.Entry<String, Double>> entries, int digits) {
    markup("<table class=\"bars\">\n");
    for (Map.Entry<String, Double> entry : entries) {
      double value = entry.getValue();
      markup(
          String.format(
              Locale.ROOT,
              "<tr><th>%s</th><td>%s</td><td><div class=\"%s\" style=\"width:%.1f%%\"></div></td></tr>%n",
              escape(entry.getKey()),
              Words.number(value, digits),
              value < 0 ? "down" : "up",
              value == 0 ? 0 : 100 * Math.abs(value / entries.get(0).getValue())));
    }
    markup("</table>\n");
  }

  /** Draws a chart, or returns false if it has nothing to show or this JVM cannot draw. */
  public boolean chart(LineChart chart) {
    Optional<String> picture =
        chart.svg(CHART_WIDTH, CHART_HEIGHT + ChartLayout.legendHeight(chart, CHART_WIDTH));
    picture.ifPresent(svg -> markup("<figure>" + svg + "</figure>\n"));
    return picture.isPresent();
  }

  void element(String tag, String text) {
    markup("<%s>%s</%s>".formatted(tag, escape(text), tag));
  }

  /** Adds HTML as it is. */
  void markup(String trusted) {
    html.append(trusted);
  }

  String html() {
    return html.toString();
  }

  static String escape(String text) {
    return StringEscapeUtils.escapeXml10(text);
  }
}
