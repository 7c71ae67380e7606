package rpdg.job.export;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import rpdg.job.export.WeightTable.WeightRow;
import rpdg.job.features.Preparation;
import rpdg.job.scoring.EntityEffects;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.LevelIndex;
import rpdg.spark.SpreadEffects;
import rpdg.terms.Design;
import rpdg.terms.EntityTerm;
import rpdg.terms.EntityTerm.MembershipReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.sql.SqlDialect;
import rpdg.terms.sql.TextSql;

/** What {@link EntityEffects} adds to a margin, in SQL. */
final class EntitySql {

  /**
   * Spark SQL joins accents only to letters that are named. Where the levels are not at hand, these
   * stand in: the Latin, Greek and Cyrillic letters, and kana.
   */
  private static final List<String> ACCENTED =
      Stream.of(
              IntStream.range(0xC0, 0x500),
              IntStream.range(0x1E00, 0x2000),
              IntStream.range(0x3040, 0x3100))
          .flatMap(letters -> letters.mapToObj(Character::toString))
          .filter(letter -> Cells.composed(letter).equals(letter))
          .toList();

  private final QuerySteps query;
  private final SqlDialect dialect;
  private final Preparation preparation;
  private final FeatureSql features;

  /** Takes the features of the model's open design. */
  EntitySql(QuerySteps query, Preparation preparation, FeatureSql features) {
    this.query = query;
    this.preparation = preparation;
    this.features = features;
    dialect = query.dialect;
  }

  /** A summand for each of a term's effects. */
  List<String> summands(EntityTerm term, EffectStore store) {
    EntitySpec spec = term.spec(preparation.design());
    boolean held = store instanceof EffectTable;
    WeightTable table =
        new WeightTable(
            term.name(),
            spec.width(),
            store.entities(),
            () -> tables(store).flatMap(EntitySql::rows),
            held,
            held && term.role() == EntityRole.GROUP ? List.of() : spec.effects());
    List<String> known = store instanceof EffectTable own ? own.levels.names() : ACCENTED;
    List<String> effects = query.lookUp(entity(term, known), table, new double[spec.width()]);
    Design multiplied = term.multiplied(preparation.design());
    FeatureSql values =
        term.role() == EntityRole.GROUP
            ? features
            : new FeatureSql(query, preparation, multiplied.whole());
    int first = term.intercept() ? 1 : 0;
    return IntStream.range(0, effects.size())
        .mapToObj(
            at ->
                effects.get(at)
                    + (at < first ? "" : " * " + feature(multiplied, at - first, values)))
        .toList();
  }

  /**
   * A fitted feature. Its parts keep their terms and their places there when a design is opened.
   */
  private static String feature(Design design, int index, FeatureSql values) {
    Design whole = design.whole();
    return Arrays.stream(design.multiplicands(index))
        .mapToObj(
            part ->
                values.value(whole.termOf(part), part - whole.slice(whole.termOf(part)).start()))
        .collect(Collectors.joining(" * "));
  }

  /** The key of the name that {@link MembershipReader} gives a row's entity. */
  private String entity(EntityTerm term, List<String> known) {
    List<String> keys =
        term.keys().stream()
            .map(
                column ->
                    query.read(key(dialect, new TextSql(features.cell(column), known).level())))
            .toList();
    if (keys.size() == 1) {
      return keys.get(0);
    }
    return keys.stream()
        .map(
            key ->
                "replace(replace(%s, %s, %s), ':', %s)"
                    .formatted(
                        key,
                        dialect.literal("\\"),
                        dialect.literal("\\\\"),
                        dialect.literal("\\:")))
        .collect(Collectors.joining(" || ':' || "));
  }

  /** What {@link LevelIndex#key} gives. */
  static String key(SqlDialect dialect, String level) {
    return dialect.rewrite(level, "0+(\\d+)", "$1");
  }

  /** Effects that are spread come to the driver a partition at a time. */
  private static Stream<EffectTable> tables(EffectStore store) {
    if (store instanceof EffectTable table) {
      return Stream.of(table);
    }
    Iterable<EffectTable> parts = ((SpreadEffects) store).tables()::toLocalIterator;
    return StreamSupport.stream(parts.spliterator(), false);
  }

  private static Stream<WeightRow> rows(EffectTable table) {
    return IntStream.range(0, table.levels.size())
        .mapToObj(
            at ->
                new WeightRow(
                    LevelIndex.key(table.levels.name(at)),
                    Arrays.copyOfRange(table.values, at * table.width, (at + 1) * table.width)));
  }
}
