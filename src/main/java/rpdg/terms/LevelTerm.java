package rpdg.terms;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.ArrayUtils;
import rpdg.terms.TrainingTable.Counted;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.TextSql;

/** A column whose cells are levels. */
public record LevelTerm(
    String name, Variable variable, List<String> levels, boolean pooled, List<Double> shares)
    implements ColumnTerm, Factor {
  private static final int MANY_LEVELS = 1000;

  /**
   * Pools the rare levels, and has no features if that leaves none.
   *
   * @param stated whether the user has said that the cells are levels, each as it is written
   */
  static LevelTerm learn(String name, TrainingTable table, Variable variable, boolean stated) {
    List<Counted> all = count(table, variable, stated);
    int least = table.minCount();
    if (!stated && all.size() > MANY_LEVELS && least == 1) {
      table.warn(
          "Column %s has %s, each a feature. Confirm that with --categorical, or use --ignore."
              .formatted(Words.quote(variable.column()), Words.count(all.size(), "level")));
    }
    boolean anyRare = all.stream().anyMatch(level -> level.rows() < least);
    List<Counted> kept = new ArrayList<>();
    Counted pool = new Counted(OTHER, 0, 0);
    for (Counted level : all) {
      if (level.rows() < least || (anyRare && level.name().equals(OTHER))) {
        pool = pool.plus(level);
      } else {
        kept.add(level);
      }
    }
    boolean pooled = anyRare && !kept.isEmpty();
    double[] weights = kept.stream().mapToDouble(Counted::weight).toArray();
    if (pooled) {
      // A pool that is itself too rare knows no more of new levels than a rare level does.
      weights = ArrayUtils.add(weights, pool.rows() < least ? 0 : pool.weight());
    }
    return new LevelTerm(
        name,
        variable,
        kept.stream().map(Counted::name).toList(),
        pooled,
        Factor.sharesOf(weights));
  }

  /** The levels by name. Spellings that fold alike are one, under the commonest of them. */
  private static List<Counted> count(TrainingTable table, Variable variable, boolean stated) {
    Collection<Counted> written = table.counts(variable);
    Map<String, Counted> byKey = new HashMap<>();
    written.stream()
        .sorted(Comparator.comparingLong(Counted::rows).reversed().thenComparing(Counted::name))
        .forEach(
            each ->
                byKey.merge(
                    stated ? each.name() : Levels.folded(each.name()), each, Counted::plus));
    int respelt = written.size() - byKey.size();
    if (respelt > 0) {
      table.warn(
          "In column %s, %s taken for a commoner one that differs only in case, width, leading zeros or a final point. To keep them apart, list it under --categorical."
              .formatted(
                  Words.quote(variable.column()),
                  respelt == 1 ? "1 level is" : Words.count(respelt, "level") + " are each"));
    }

    return byKey.values().stream().sorted(Comparator.comparing(Counted::name)).toList();
  }

  @Override
  public TermEncoder encoder(Binder table) {
    CellReader reader = table.reader(variable);
    Levels known = new Levels(levels, reader.cells());
    int pool = pooled ? levels.size() : -1;
    return (cells, start, row) -> {
      int at = known.indexOf(reader.cell(cells));
      if (at >= 0 || pool >= 0) {
        row.add(start + (at >= 0 ? at : pool), 1);
      }
    };
  }

  @Override
  public void sql(SqlWriter sql) {
    TextSql text = new TextSql(sql.cell(variable), levels);
    Levels known = new Levels(levels, sql.cell(variable).cells());
    sql.level(sql.read(text.label(known)), text.labels(known), pooled);
  }

  @Override
  public Term opened() {
    return shares.isEmpty() ? this : new LevelTerm(name, variable, levels, true, shares);
  }
}
