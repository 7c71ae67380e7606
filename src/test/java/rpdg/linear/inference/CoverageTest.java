package rpdg.linear.inference;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.data.inference.ClusterScores;
import rpdg.data.inference.FittedModel;
import rpdg.data.inference.KeyedVectors;
import rpdg.data.inference.Likelihood;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Squared;
import rpdg.problem.loss.Tweedie;
import rpdg.solver.Monitor;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** Draws many tables from a known model, in which the feature and the noise both go by cluster. */
class CoverageTest {
  /** A share of 95% then has a standard deviation of half a point. */
  private static final int TABLES = 2000;

  private static final int CLUSTERS = 150;
  private static final int ROWS = 4 * CLUSTERS;
  private static final double SLOPE = 0.3;

  @ParameterizedTest
  @ValueSource(strings = {"squared", "gamma"})
  void onlyClusteredIntervalsCoverTheSlope95TimesIn100(String loss) {
    Random random = new Random(17);
    ModelSpec spec = Specs.model(loss.equals("squared") ? new Squared() : Tweedie.GAMMA, 0, 0);
    Likelihood likelihood = Likelihood.of(spec.family()).orElseThrow();
    Multiset<ErrorKind> covered = EnumMultiset.create(ErrorKind.class);
    for (int table = 0; table < TABLES; table++) {
      MemoryData data = draw(random, likelihood).inMemory(1, spec.family().labels(), true);
      Coefficients fitted =
          data.trainer().fit(spec, Specs.rpdg(1e-10), Monitor.NONE).coefficients();
      Analyst analyst =
          new Analyst(
              data.table(), sweep -> data.sum(sweep, new int[] {0}), fit -> byCluster(data, fit));
      for (ErrorKind kind : List.of(ErrorKind.ROBUST, ErrorKind.CLUSTERED)) {
        Estimates found = analyst.analyse(spec, Bounds.NONE, likelihood, kind, fitted, false);
        double reach = found.tails().margin() * Math.sqrt(found.covariance(0, 0));
        covered.add(kind, Math.abs(found.coefficient(0) - SLOPE) <= reach ? 1 : 0);
      }
    }

    assertThat((double) covered.count(ErrorKind.CLUSTERED) / TABLES).isBetween(0.93, 0.97);
    assertThat((double) covered.count(ErrorKind.ROBUST) / TABLES).isLessThan(0.9);
  }

  /** Noise is added to a least-squares label and multiplies any other, which keeps the slope. */
  private static Rows draw(Random random, Likelihood likelihood) {
    double[] levels =
        IntStream.range(0, CLUSTERS).mapToDouble(c -> random.nextGaussian()).toArray();
    double[] shocks =
        IntStream.range(0, CLUSTERS).mapToDouble(c -> random.nextGaussian()).toArray();
    double[][] x = new double[ROWS][1];
    double[] y = new double[ROWS];
    for (int i = 0; i < ROWS; i++) {
      x[i][0] = levels[i % CLUSTERS] + random.nextGaussian();
      double noise = 0.3 * (shocks[i % CLUSTERS] + random.nextGaussian());
      y[i] = likelihood.glm().mean(SLOPE * x[i][0] + noise);
    }
    return Rows.of(x, y);
  }

  private static ClusterScores.ClusterSums byCluster(MemoryData data, FittedModel fit) {
    ClusterScores scores = new ClusterScores(fit, 3);
    long[] clusters =
        IntStream.range(0, ROWS).mapToLong(i -> XXH64.hashInt(i % CLUSTERS, 0)).toArray();
    List<KeyedVectors> buckets = scores.scatter(data.blocks(0).iterator(), clusters).next();
    ClusterScores.Gatherer gatherer = scores.new Gatherer();
    IntStream.range(0, buckets.size()).forEach(bucket -> gatherer.add(bucket, buckets.get(bucket)));
    return scores.read(gatherer.finish());
  }
}
