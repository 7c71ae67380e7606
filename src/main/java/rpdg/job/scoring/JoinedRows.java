package rpdg.job.scoring;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import rpdg.job.input.OnePass;
import rpdg.job.input.SerializedValue;
import rpdg.problem.entity.Membership;
import rpdg.spark.Observation;
import rpdg.spark.SpreadEffects;
import rpdg.terms.EntityTerm;
import rpdg.terms.cell.Words;

/**
 * Joins to rows those of a model's effects that it does not hold. Most models leave them as they
 * are.
 */
public final class JoinedRows {
  private JoinedRows() {}

  public static JavaRDD<Observation> of(TrainedModel model, JavaRDD<Observation> rows) {
    return of(model, rows, row -> row, (row, joined) -> joined);
  }

  /** For items that each hold a row. They keep their order. */
  public static <T> JavaRDD<T> of(
      TrainedModel model,
      JavaRDD<T> items,
      Function<T, Observation> row,
      Function2<T, Observation, T> replace) {
    return SpreadEffects.joinAll(model.entities().stores(), items, row, replace);
  }

  /** The items whose rows have no entity that is new to a model. */
  public static <T> JavaRDD<T> known(
      TrainedModel model,
      JavaRDD<T> items,
      Function<T, Observation> row,
      Function2<T, Observation, T> replace) {
    Broadcast<SerializedValue<EntityEffects>> shared =
        JavaSparkContext.fromSparkContext(items.context())
            .broadcast(SerializedValue.fixed(model.entities()));
    return of(model, items, row, replace)
        .filter(
            item -> {
              EntityEffects effects = shared.value().shared();
              Membership own = row.call(item).membership;
              return IntStream.range(0, effects.terms().size())
                  .allMatch(term -> effects.knows(term, own));
            });
  }

  /**
   * A sentence for each term in which some rows have a new entity. It reads the rows if need be.
   */
  public static List<String> newEntities(TrainedModel model, JavaRDD<Observation> rows) {
    List<EntityTerm> terms = model.entities().terms();
    if (terms.isEmpty()) {
      return List.of();
    }
    long[] counts =
        OnePass.sum(
            of(model, rows),
            model.entities(),
            JoinedRows::countNew,
            (all, more) -> Arrays.setAll(all, term -> all[term] + more[term]));
    return IntStream.range(0, counts.length)
        .filter(term -> counts[term] > 0)
        .mapToObj(
            term ->
                "In %s, the model has no effect for the level of %s, and predicts as for the whole population."
                    .formatted(
                        Words.count(counts[term], "row"), Words.quote(terms.get(term).name())))
        .toList();
  }

  private static long[] countNew(EntityEffects effects, Iterator<Observation> rows) {
    long[] counts = new long[effects.terms().size()];
    rows.forEachRemaining(
        row ->
            Arrays.setAll(
                counts, term -> counts[term] + (effects.knows(term, row.membership) ? 0 : 1)));
    return counts;
  }
}
