package rpdg.spark;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleToIntFunction;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.ml.linalg.SparseVector;
import org.jspecify.annotations.Nullable;
import rpdg.data.DataSummary;
import rpdg.data.block.ReadStatistics;
import rpdg.linalg.Vectors;
import rpdg.linear.LinearFit;
import rpdg.linear.folds.FoldRows;
import rpdg.linear.folds.FoldUse;
import rpdg.linear.folds.HeldOutSum;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.RowError;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/**
 * The folds of a model with entities. Each fold's training rows are read as a set of their own,
 * since they have other entities, and a held-out row of an entity that they lack gets no effect.
 */
final class RefittedFolds implements AutoCloseable {
  private final FitSource source;
  private final EntitySource entities;
  private final ReadOptions options;
  private final @Nullable FoldAssignment assignment;
  private final Map<FoldUse, RefittedFold> read = new HashMap<>();

  /** The rows get the folds that they would have without entities. */
  RefittedFolds(
      FitSource source, EntitySource entities, ReadOptions options, ReadStatistics totals) {
    this.source = source;
    this.entities = entities;
    this.options = options;
    FoldRule rule = source.folds();
    assignment = rule == null ? null : Folding.assignment(source.pack(options), totals, rule);
  }

  int count() {
    return assignment == null ? 0 : assignment.folds();
  }

  FoldRows fold(FoldUse use) {
    return read.computeIfAbsent(
        use,
        key -> {
          JavaRDD<Observation> training = rows(use, true);
          FitSource own =
              source.over(training).with(new EntitySource(training, entities.terms(), Map.of()));
          return new RefittedFold(FitRows.read(own, options), rows(use, false), entities.terms());
        });
  }

  private JavaRDD<Observation> rows(FoldUse use, boolean training) {
    FoldAssignment folds = Objects.requireNonNull(assignment);
    return entities
        .rows()
        .mapPartitionsWithIndex(
            (partition, rows) -> {
              long[] group = new long[1];
              DoubleToIntFunction foldOf = folds.start(partition, () -> group[0]);
              return IteratorUtils.filteredIterator(
                  rows,
                  row -> {
                    group[0] = row.group;
                    int fold = foldOf.applyAsInt(row.label);
                    return training ? use.trainsOn(fold) : fold == use.held();
                  });
            },
            false);
  }

  @Override
  public void close() {
    read.values().forEach(fold -> fold.training.close());
  }

  private record RefittedFold(FitRows training, JavaRDD<Observation> held, List<EntitySpec> terms)
      implements FoldRows {
    @Override
    public DataSummary summary() {
      return training.summary();
    }

    @Override
    public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
      return training.fit(model, options, monitor);
    }

    @Override
    public HeldOutSum score(Family family, Measure measure, LinearFit fit, double[] classFactors) {
      Coefficients model = fit.coefficients();
      List<EffectStore> stores = fit.entities().effects();
      Family fitted = family.fitted(model);
      JavaRDD<HeldOutSum> sums =
          SpreadEffects.joinAll(stores, held, row -> row, (row, joined) -> joined)
              .mapPartitions(new FoldScorer(terms, stores, model, fitted, measure, classFactors));
      return new SparkShards<>(sums, sums, Cores.of(held.context()))
          .reduce(sum -> sum, RefittedFolds::both, 0);
    }
  }

  private record FoldScorer(
      List<EntitySpec> terms,
      List<EffectStore> stores,
      Coefficients model,
      Family family,
      Measure measure,
      double[] classFactors)
      implements FlatMapFunction<Iterator<Observation>, HeldOutSum> {
    @Override
    public Iterator<HeldOutSum> call(Iterator<Observation> rows) {
      RowError error = RowError.of(measure, family);
      double[] sums = new double[Math.max(1, classFactors.length)];
      double[] weights = new double[sums.length];
      double worst = 0;
      double others = 0;
      while (rows.hasNext()) {
        Observation row = rows.next();
        int stratum = classFactors.length == 0 ? 0 : (int) row.label;
        double weight = row.weight * (classFactors.length == 0 ? 1 : classFactors[stratum]);
        double added = weight == 0 ? 0 : weight * error.at(new double[] {margin(row)}, row.label);
        others += Math.min(added, worst);
        worst = Math.max(added, worst);
        sums[stratum] += added;
        weights[stratum] += weight;
      }
      return List.of(new HeldOutSum(worst, others, sums, weights)).iterator();
    }

    private double margin(Observation row) {
      SparseVector features = row.features.toSparse();
      double margin = row.offset + model.intercepts()[0];
      for (int e = 0; e < features.indices().length; e++) {
        margin += features.values()[e] * model.get(0, features.indices()[e]);
      }
      for (int term = 0; term < terms.size(); term++) {
        margin += row.membership.effect(terms, term, stores.get(term), features::apply);
      }
      return margin;
    }
  }

  private static HeldOutSum both(HeldOutSum some, HeldOutSum others) {
    return new HeldOutSum(
        Math.max(some.worst(), others.worst()),
        some.others() + others.others() + Math.min(some.worst(), others.worst()),
        Vectors.plus(some.sums(), 1, others.sums()),
        Vectors.plus(some.weights(), 1, others.weights()));
  }
}
