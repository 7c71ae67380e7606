package rpdg.job.store;

import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import rpdg.job.features.Notation;
import rpdg.job.features.Preparation;
import rpdg.job.features.Target;
import rpdg.problem.loss.Labels;
import rpdg.terms.CalendarTerm;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.LevelTerm;
import rpdg.terms.NumberTerm;
import rpdg.terms.Quantity;
import rpdg.terms.SplineTerm;
import rpdg.terms.Term;
import rpdg.terms.VectorTerm;
import rpdg.terms.WordTerm;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Spelling.Form;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;

/**
 * Reads a preparation as releases 1.0.0 and 1.1.0 stored it: a list of runs of features, all with
 * the same keys, and the interactions by their columns. The keys that have defaults came with
 * 1.1.0.
 */
final class FormatOnePreparation {
  private enum RunKind {
    NUMBER,
    DATE,
    TEXT,
    WORDS,
    MONTH,
    WEEKDAY,
    HOUR,
    VECTOR,
    ARRAY,
    INDEXED
  }

  private record StoredRun(
      String column, RunKind kind, int width, double fill, List<String> levels, int firstIndex) {}

  private FormatOnePreparation() {}

  static Preparation read(JsonObject json) {
    List<Term> plain = json.objects("features", FormatOnePreparation::term);
    List<Term> crosses =
        json.node().has("interactions")
            ? json.objects("interactions", each -> cross(each, plain))
            : List.of();
    JsonObject label = json.object("label");
    return new Preparation(
        json.strings("columns"),
        "",
        json.checked(
            "features", () -> new Design(Stream.concat(plain.stream(), crosses.stream()).toList())),
        List.of(),
        Target.of(
            label.get("column", String.class),
            label.get("domain", Labels.class),
            label.strings("classes"),
            label.get("verbatim", Boolean.class)),
        json.find("weight", String.class).orElse(null),
        json.find("offset", String.class)
            .map(column -> Quantity.of(new Variable(column, Content.NUMBERS, Spelling.PLAIN)))
            .orElse(null),
        json.getOrDefault("exposure", Boolean.class, false),
        0,
        json.strings("missing"),
        json.get("notation", Notation.class),
        true);
  }

  private static Term term(JsonObject json) {
    StoredRun run = json.as(StoredRun.class);
    Spelling spelling =
        Spelling.of(json.getOrDefault("spelling", Form.class, Form.PLAIN))
            .in(json.getOrDefault("unit", String.class, ""));
    Content content =
        switch (run.kind) {
          case NUMBER -> Content.NUMBERS;
          case DATE -> Content.DATES;
          case MONTH, WEEKDAY, HOUR ->
              spelling.form() == Form.CLOCK ? Content.NUMBERS : Content.DATES;
          case TEXT -> Content.LEVELS;
          case WORDS -> Content.WORDS;
          case VECTOR -> Content.VECTORS;
          case ARRAY -> Content.ARRAYS;
          case INDEXED -> Content.PAIRS;
        };
    Variable variable = new Variable(run.column, content, spelling);
    List<Double> knots = List.of(json.getOrDefault("knots", Double[].class, new Double[0]));
    // The pool was stored as a last level.
    boolean pooled = json.getOrDefault("pooled", Boolean.class, false) && !run.levels.isEmpty();
    List<String> listed = List.copyOf(run.levels.subList(0, run.levels.size() - (pooled ? 1 : 0)));
    return switch (run.kind) {
      case NUMBER, DATE ->
          knots.isEmpty()
              ? new NumberTerm(run.column, Quantity.of(variable), run.fill)
              : json.checked(
                  "knots",
                  () -> new SplineTerm(run.column, Quantity.of(variable), run.fill, knots));
      case TEXT -> new LevelTerm(run.column, variable, listed, pooled, List.of());
      case WORDS -> new WordTerm(run.column, variable, listed);
      case MONTH, WEEKDAY, HOUR ->
          new CalendarTerm(
              run.column, variable, CalendarPart.valueOf(run.kind.name()), false, false, List.of());
      case VECTOR, ARRAY, INDEXED -> new VectorTerm(variable, run.width, run.firstIndex);
    };
  }

  private static Term cross(JsonObject json, List<Term> plain) {
    List<Design> sides =
        json.strings("columns").stream()
            .map(
                column ->
                    new Design(plain.stream().filter(term -> term.name().equals(column)).toList()))
            .toList();
    return json.checked(
        "columns",
        () ->
            new CrossTerm(sides, LongStream.range(0, (long) CrossTerm.possible(sides)).toArray()));
  }
}
