package rpdg.job.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Preparation;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.SqlWriter;
import rpdg.terms.VectorTerm;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.sql.CellSql;
import rpdg.terms.sql.SqlDialect;

/** The features of a design's terms, as those give them in SQL. A cross has only its sides'. */
final class FeatureSql implements SqlWriter {

  /** The form in which a term's features are known. */
  sealed interface TermShape {}

  /** An expression for each feature. */
  record NumberShape(List<String> expressions) implements TermShape {}

  /** A 1 for the label that a text is, or else for the pool, which follows the labels. */
  record LevelShape(String text, List<String> labels, boolean pooled) implements TermShape {}

  /**
   * An array of different texts, each of which stands for a feature.
   *
   * @param values an array of those features' values, unless they are all 1
   */
  record SetShape(String texts, @Nullable String values, IntFunction<String> text)
      implements TermShape {}

  private final QuerySteps query;
  private final Preparation preparation;
  private final Design design;
  private final Map<Integer, TermShape> shapes = new HashMap<>();
  private final Map<Integer, String> positions = new HashMap<>();

  /** The term that is describing itself. */
  private int current;

  /** Takes a design that is whole. A term is asked for its SQL when that is first needed. */
  FeatureSql(QuerySteps query, Preparation preparation, Design design) {
    this.query = query;
    this.preparation = preparation;
    this.design = design;
  }

  Design design() {
    return design;
  }

  TermShape shape(int term) {
    if (!shapes.containsKey(term)) {
      current = term;
      design.terms().get(term).sql(this);
    }
    return Objects.requireNonNull(shapes.get(term));
  }

  /** The value of one feature of a term. */
  String value(int term, int at) {
    TermShape shape = shape(term);
    if (shape instanceof NumberShape numbers) {
      return query.derive(numbers.expressions.get(at));
    } else if (shape instanceof SetShape set) {
      String place =
          "array_position(%s, %s)".formatted(set.texts, dialect().literal(set.text.apply(at)));
      return "CASE WHEN %s > 0 THEN %s ELSE 0 END"
          .formatted(place, set.values == null ? "1" : dialect().element(set.values, place));
    }
    return "CASE WHEN %s = '%s' THEN 1 ELSE 0 END".formatted(position(term), at);
  }

  /** Which of a factor's features the row has, as text. One beyond them stands for none. */
  String position(int term) {
    return positions.computeIfAbsent(
        term,
        unplaced -> {
          LevelShape level = (LevelShape) shape(term);
          Map<String, double[]> rows = new LinkedHashMap<>();
          level.labels.forEach(label -> rows.put(label, new double[] {rows.size()}));
          WeightTable table = WeightTable.of(design.terms().get(term).name(), 1, rows);
          String position = query.lookUp(level.text, table, new double[] {rows.size()}).get(0);
          return query.derive(dialect().text(dialect().integer(position)));
        });
  }

  @Override
  public SqlDialect dialect() {
    return query.dialect;
  }

  @Override
  public CellSql cell(Variable variable) {
    return new CellSql(
        dialect(),
        variable.column(),
        preparation.cells(List.of()).spelt(preparation.spelling(variable)));
  }

  @Override
  public String read(String expression) {
    return query.read(expression);
  }

  @Override
  public String once(String expression) {
    return query.derive(expression);
  }

  @Override
  public void numbers(List<String> expressions) {
    ((NumberShape) shapes.computeIfAbsent(current, first -> new NumberShape(new ArrayList<>())))
        .expressions.addAll(expressions);
  }

  @Override
  public void level(String text, List<String> labels, boolean pooled) {
    shapes.put(current, new LevelShape(text, labels, pooled));
  }

  @Override
  public void words(String array, List<String> words) {
    shapes.put(current, new SetShape(once(dialect().distinct(array)), null, words::get));
  }

  @Override
  public void numbered(String array) {
    shapes.put(current, new SetShape(once(dialect().distinct(array)), null, Integer::toString));
  }

  /**
   * Only Spark has vectors, and its SQL sees their parts only in JSON. Elsewhere they are arrays.
   */
  @Override
  public void vector(String column) {
    VectorTerm term = (VectorTerm) design.terms().get(current);
    CellSql cell = cell(term.variable());
    SqlDialect dialect = dialect();
    boolean spark = dialect == SqlDialect.SPARK;
    String vector =
        read(
            dialect.say(
                "from_json(to_json(named_struct('v', %s)), 'v STRUCT<size: INT, indices: ARRAY<INT>, values: ARRAY<DOUBLE>>').v",
                "CAST(%s AS DOUBLE[])", "CAST(%s AS FLOAT8[])", cell.column()));
    String values = spark ? vector + ".values" : vector;
    String size =
        spark ? "coalesce(%s.size, size(%s))".formatted(vector, values) : dialect.length(values);
    String checked =
        "CASE WHEN %s %s THEN %s ELSE %s END"
            .formatted(
                size,
                term.variable().content() == Content.PAIRS ? ">= 0" : "= " + term.width(),
                dialect.length(values),
                dialect.integer(cell.error(term.need())));
    String dense = dialect.map(dialect.upTo(checked), "rpdg_at", "rpdg_at - 1");
    String indices =
        spark
            ? "CASE WHEN %1$s >= 0 THEN coalesce(%2$s.indices, %3$s) END"
                .formatted(checked, vector, dense)
            : dense;
    shapes.put(
        current,
        new SetShape(
            once(dialect.map(indices, "rpdg_index", dialect.text("rpdg_index"))),
            once(
                dialect.map(
                    values, "rpdg_entry", dialect.finite("rpdg_entry", cell.message(term.need())))),
            Integer::toString));
  }

  @Override
  public void products(CrossTerm cross) {
    throw new IllegalStateException("The features of a cross are known by their multiplicands");
  }
}
