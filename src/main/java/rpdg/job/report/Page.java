package rpdg.job.report;

import java.util.List;
import java.util.Optional;
import org.apache.commons.text.StringEscapeUtils;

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
