package rpdg.problem.entity;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One effect of many entities, in a few numbers.
 *
 * @param name such as {@code user}, or {@code user:price} for a slope
 * @param extremes the least few and the greatest few, ascending
 */
public record EffectSpread(
    String name, EntityRole role, long entities, double sum, double squares, List<Extreme> extremes)
    implements Serializable {
  private static final int AT_EACH_END = 5;

  /** An entity and its effect. */
  public record Extreme(String level, double effect) implements Serializable {}

  /** Sums up one of a table's effects. */
  public static EffectSpread of(EntitySpec term, int effect, EffectTable table) {
    double[] values = new double[table.levels.size()];
    Arrays.setAll(values, at -> table.values[at * table.width + effect]);
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int end = Math.min(AT_EACH_END, values.length) - 1;
    List<Extreme> outer =
        IntStream.range(0, values.length)
            .filter(
                at -> values[at] <= sorted[end] || values[at] >= sorted[values.length - 1 - end])
            .mapToObj(at -> new Extreme(table.levels.name(at), values[at]))
            .toList();
    return new EffectSpread(
        term.effects().get(effect),
        term.role(),
        values.length,
        Arrays.stream(values).sum(),
        Arrays.stream(values).map(value -> value * value).sum(),
        ends(outer.stream()));
  }

  /** These entities and some others. */
  public EffectSpread plus(EffectSpread other) {
    return new EffectSpread(
        name,
        role,
        entities + other.entities,
        sum + other.sum,
        squares + other.squares,
        ends(Stream.concat(extremes.stream(), other.extremes.stream())));
  }

  private static List<Extreme> ends(Stream<Extreme> some) {
    List<Extreme> sorted = some.sorted(Comparator.comparingDouble(Extreme::effect)).toList();
    return IntStream.range(0, sorted.size())
        .filter(at -> at < AT_EACH_END || at >= sorted.size() - AT_EACH_END)
        .mapToObj(sorted::get)
        .toList();
  }

  /** Among the entities, each of which counts once. */
  public double standardDeviation() {
    double count = (double) entities;
    return Math.sqrt(Math.max(0, squares - sum * sum / count) / Math.max(1, count - 1));
  }
}
