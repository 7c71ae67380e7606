package rpdg.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import rpdg.job.scoring.Scoreboard;
import rpdg.job.scoring.Scorecard;
import rpdg.job.scoring.Scorecard.Difference;
import rpdg.job.scoring.Scorecard.Figure;
import rpdg.terms.cell.Words;

/**
 * What evaluate prints.
 *
 * @param models their names
 * @param by the column of the groups, if there are any
 */
record EvaluationOutput(Scoreboard result, List<String> models, @Nullable String by) {
  Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = json(result.overall());
    if (by != null) {
      List<Map<String, @Nullable Object>> groups = new ArrayList<>();
      result.groups().forEach((level, cards) -> groups.add(headed("group", level, json(cards))));
      json.put("by", by);
      json.put("groups", groups);
    }
    return json;
  }

  private Map<String, @Nullable Object> json(List<Scorecard> cards) {
    if (cards.size() == 1) {
      return cards.get(0).json();
    }
    return headed(
        "rows",
        cards.get(0).rows(),
        Map.of(
            "models",
            IntStream.range(0, cards.size())
                .mapToObj(at -> headed("model", models.get(at), cards.get(at).json()))
                .toList()));
  }

  private static Map<String, @Nullable Object> headed(
      String key, Object value, Map<String, ? extends @Nullable Object> rest) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put(key, value);
    json.putAll(rest);
    return json;
  }

  /** A column for each model, and below that a row for each group and model. */
  List<String> lines() {
    List<Map<String, String>> columns = new ArrayList<>();
    for (int at = 0; at < models.size(); at++) {
      columns.add(cells(at, result.overall().get(at), 6));
    }
    List<List<String>> overall = new ArrayList<>();
    for (String title : titles(columns)) {
      Stream<String> cells = columns.stream().map(column -> column.getOrDefault(title, ""));
      overall.add(Stream.concat(Stream.of(title), cells).toList());
    }
    List<String> lines = new ArrayList<>(aligned(overall));
    if (by != null) {
      List<String> titles = titles(columns);
      List<List<String>> rows = new ArrayList<>(List.of(ListUtils.union(List.of(by), titles)));
      result
          .groups()
          .forEach(
              (level, cards) -> {
                for (int at = 0; at < cards.size(); at++) {
                  Map<String, String> own = cells(at, cards.get(at), 4);
                  Stream<String> cells = titles.stream().map(title -> own.getOrDefault(title, ""));
                  rows.add(Stream.concat(Stream.of(level), cells).toList());
                }
              });
      lines.add("");
      lines.addAll(aligned(rows));
    }
    return lines;
  }

  private static List<String> titles(List<Map<String, String>> columns) {
    return columns.stream().flatMap(column -> column.keySet().stream()).distinct().toList();
  }

  private Map<String, String> cells(int model, Scorecard card, int digits) {
    Map<String, String> cells = new LinkedHashMap<>();
    if (models.size() > 1) {
      cells.put("Model", models.get(model));
    }
    cells.put("Rows", Long.toString(card.rows()));
    for (Figure figure : card.figures()) {
      cells.put(figure.title(), shown(figure.value(), digits));
    }
    Difference from = card.difference();
    if (from != null) {
      cells.put(from.measure().title() + " less the first's", shown(from.estimate(), 3));
      String upper = Double.isFinite(from.upper()) ? " to " + shown(from.upper(), 3) : "";
      cells.put("95% interval", shown(from.lower(), 3) + upper);
    }
    return cells;
  }

  private static String shown(double value, int digits) {
    return Double.isFinite(value) ? Words.number(value, digits) : "undefined";
  }

  /** A user's text loses the characters that would steer a terminal. */
  private static List<String> aligned(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, at -> Math.max(widths[at], row.get(at).length())));
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(at -> StringUtils.rightPad(row.get(at), widths[at] + 2))
                    .collect(Collectors.joining())
                    .replaceAll("\\p{Cc}", " ")
                    .stripTrailing())
        .toList();
  }
}
