package rpdg.terms;

import java.io.Serializable;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.LevelIndex;
import rpdg.problem.entity.Membership;
import rpdg.terms.Design.RowEncoder;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Variable;

/**
 * A term with effects for each entity, which is a level of one column or a combination of several.
 * The effects are no features: they are kept in a table by the entity's name. A new entity adds 0.
 *
 * @param name its columns, between colons
 * @param slopes numbers for each of which an entity has a slope. A group has none here, as its
 *     slopes are those of the model's own features
 */
public record EntityTerm(
    String name, EntityRole role, List<Variable> keys, boolean intercept, Design slopes)
    implements Serializable {
  /** Gives the entities of one table's rows. */
  public record MembershipReader(CellReader[][] keys, RowEncoder[] slopes, int[] starts)
      implements Serializable {
    public static MembershipReader of(
        List<EntityTerm> terms, Function<Variable, CellReader> readers) {
      int[] starts = new int[terms.size() + 1];
      for (int at = 0; at < terms.size(); at++) {
        starts[at + 1] = starts[at] + terms.get(at).slopes.width();
      }
      return new MembershipReader(
          terms.stream()
              .map(term -> term.keys.stream().map(readers).toArray(CellReader[]::new))
              .toArray(CellReader[][]::new),
          terms.stream().map(term -> term.slopes.encoder(readers)).toArray(RowEncoder[]::new),
          starts);
    }

    public Membership read(@Nullable Object[] cells) {
      if (keys.length == 0) {
        return Membership.NONE;
      }
      String[] levels = new String[keys.length];
      double[] values = new double[starts[keys.length]];
      for (int term = 0; term < keys.length; term++) {
        levels[term] = level(keys[term], cells);
        if (starts[term] < starts[term + 1]) {
          SparseRow row = slopes[term].encode(cells);
          for (int entry = 0; entry < row.size(); entry++) {
            values[starts[term] + row.index(entry)] = row.value(entry);
          }
        }
      }
      return new Membership(levels, values);
    }

    /** Several columns' levels are joined by colons, with a backslash before any of their own. */
    private static String level(CellReader[] columns, @Nullable Object[] cells) {
      if (columns.length == 1) {
        return level(columns[0], cells);
      }
      StringJoiner name = new StringJoiner(":");
      for (CellReader column : columns) {
        name.add(LevelIndex.key(level(column, cells)).replace("\\", "\\\\").replace(":", "\\:"));
      }
      return name.toString();
    }

    private static String level(CellReader column, @Nullable Object[] cells) {
      Object cell = column.cells().present(column.cell(cells));
      // Most identifiers are whole numbers, which have only one spelling.
      return cell instanceof Long || cell instanceof Integer
          ? cell.toString()
          : cell == null ? Levels.MISSING : Cells.level(cell);
    }
  }

  /** The columns whose cells it reads. */
  public List<Variable> variables() {
    return Stream.concat(keys.stream(), slopes.variables().stream()).toList();
  }

  /** What an entity's slopes multiply, in a model that has these features. */
  public Design multiplied(Design features) {
    return role == EntityRole.GROUP ? features : slopes;
  }

  /** Its effects are named as {@code g} for the intercept, and {@code g:x} for a slope. */
  public EntitySpec spec(Design features) {
    Design values = multiplied(features);
    Stream<String> ofSlopes =
        IntStream.range(0, values.width()).mapToObj(at -> name + ":" + values.feature(at));
    return new EntitySpec(
        name,
        role,
        Stream.concat(Stream.ofNullable(intercept ? name : null), ofSlopes).toList(),
        slopes.width());
  }
}
