package rpdg.linear.entity;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.PartitionReader;
import rpdg.data.entity.OneShard;
import rpdg.data.entity.RowChunk;
import rpdg.linear.EntityTrainer;
import rpdg.linear.LinearFit;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.Membership;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.NegativeBinomial;
import rpdg.problem.penalty.PenaltySpec;

/**
 * Generated rows with entities, which are fitted in this JVM.
 *
 * @param entities for each row, its entity in each term
 */
record Panel(double[][] features, int[][] entities, double[] labels, Loss loss) {
  /**
   * Each term's effects have a standard deviation. The first feature varies only with the first
   * term.
   */
  static Panel draw(
      RandomGenerator random,
      Loss loss,
      int rows,
      int[] sizes,
      double deviation,
      double... slopes) {
    double[][] effects = new double[sizes.length][];
    Arrays.setAll(
        effects,
        term ->
            DoubleStream.generate(() -> deviation * random.nextGaussian())
                .limit(sizes[term])
                .toArray());
    double[] between = DoubleStream.generate(random::nextGaussian).limit(sizes[0]).toArray();
    Panel panel =
        new Panel(
            new double[rows][slopes.length], new int[rows][sizes.length], new double[rows], loss);
    for (int row = 0; row < rows; row++) {
      double margin = 0;
      for (int term = 0; term < sizes.length; term++) {
        panel.entities[row][term] = random.nextInt(sizes[term]);
        margin += effects[term][panel.entities[row][term]];
      }
      for (int j = 0; j < slopes.length; j++) {
        panel.features[row][j] = j == 0 ? between[panel.entities[row][0]] : random.nextGaussian();
        margin += slopes[j] * panel.features[row][j];
      }
      double mean = loss.glm().orElseThrow().mean(margin);
      double shock =
          loss instanceof NegativeBinomial
              ? -Math.log(random.nextDouble() * random.nextDouble()) / 2
              : 1;
      panel.labels[row] =
          switch (loss.labels()) {
            case BINARY -> random.nextDouble() < mean ? 1 : 0;
            case NON_NEGATIVE ->
                new PoissonDistribution(random, mean * shock, 1e-12, 1000).sample();
            default -> mean + random.nextGaussian();
          };
    }
    return panel;
  }

  EntityTrainer trainer(EntityRole role, int local) {
    int terms = entities[0].length;
    RowChunk chunk = new RowChunk(terms, 0, 0);
    PartitionReader reader = new PartitionReader(loss.labels());
    for (int row = 0; row < labels.length; row++) {
      String[] levels =
          Arrays.stream(entities[row]).mapToObj(entity -> "e" + entity).toArray(String[]::new);
      chunk.add(
          null,
          features[row],
          new double[] {labels[row], 1, 0},
          new long[0],
          new Membership(levels, new double[0]));
      chunk.read(row, features[0].length, reader);
    }
    List<EntitySpec> specs =
        IntStream.range(0, terms)
            .mapToObj(term -> new EntitySpec("t" + term, role, List.of("t" + term), 0))
            .toList();
    return new EntityTrainer(
        new OneShard<>(chunk.trimmed()),
        new EntityTrainer.EntityRows(
            new ColumnStatistics(reader.finish(), true), specs, local, new long[1], Map.of()),
        (tables, count) -> {
          throw new AssertionError("So few effects are held");
        });
  }

  ModelSpec model(double l1, double l2) {
    return new ModelSpec(
        Family.of(loss),
        true,
        new PenaltySpec(l1, l2, PenaltySpec.Scaling.NONE, null, null),
        Bounds.NONE,
        null);
  }

  /** A row's margin from what a fit has reported; NaN if the fit left the row out. */
  double margin(LinearFit fit, int row) {
    double margin = fit.coefficients().intercepts()[0];
    for (int j = 0; j < features[row].length; j++) {
      margin += fit.coefficients().get(0, j) * features[row][j];
    }
    for (int term = 0; term < entities[row].length; term++) {
      double[] effect =
          ((EffectTable) fit.entities().effects().get(term)).of("e" + entities[row][term]);
      margin += effect.length == 0 ? Double.NaN : effect[0];
    }
    return margin;
  }

  static double variance(LinearFit fit, int term) {
    return (Double) ((Map<?, ?>) fit.entities().figures().get("variances")).get("t" + term);
  }
}
