package rpdg.job;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import rpdg.job.features.PreparedData;
import rpdg.job.input.OnePass;
import rpdg.ml.RpdgEstimator;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.terms.Term;

/**
 * Undoes the standardization of features that have no unit, by their penalty factors. Standardized,
 * a level of two rows is shrunk by the same share as one of a million; as it is, each level is
 * shrunk by how little is known of it.
 */
final class LevelPenalty {
  private LevelPenalty() {}

  /** Reads the rows once. With a deviation s, an L2 term needs 1/s^2 and an L1 term 1/s. */
  static void apply(RpdgEstimator<?, ?> estimator, PreparedData data) {
    Design design = data.preparation().design();
    int width = design.width();
    if (!estimator.getStandardization()
        || design.whole().terms().stream().noneMatch(Term::unitless)) {
      return;
    }
    Spread all = OnePass.sum(data.rows(), width, Spread::new, Spread::merge);
    double[] given =
        estimator.isDefined(estimator.penaltyFactors())
            ? estimator.getPenaltyFactors()
            : new double[0];
    double power = estimator.getElasticNetParam() / 2 - 1;
    estimator.setPenaltyFactors(
        IntStream.range(0, width)
            .mapToDouble(
                j -> {
                  double variance = design.unitless(j) ? all.variance(j) : 0;
                  return (given.length > 0 ? given[j] : 1)
                      * (variance > 0 ? Math.pow(variance, power) : 1);
                })
            .toArray());
  }

  /** Plain sums, which lose nothing for values between 0 and 1. */
  private static final class Spread implements Serializable {
    private static final long serialVersionUID = 1;

    private final double[] sums;
    private final double[] squares;
    private double weight;
    private double squaredWeight;

    Spread(int width, Iterator<Observation> rows) {
      sums = new double[width];
      squares = new double[width];
      rows.forEachRemaining(this::add);
    }

    private void add(Observation row) {
      SparseVector features = row.features.toSparse();
      weight += row.weight;
      squaredWeight += row.weight * row.weight;
      for (int i = 0; i < features.indices().length; i++) {
        double value = features.values()[i];
        sums[features.indices()[i]] += row.weight * value;
        squares[features.indices()[i]] += row.weight * value * value;
      }
    }

    void merge(Spread other) {
      weight += other.weight;
      squaredWeight += other.squaredWeight;
      Arrays.setAll(sums, j -> sums[j] + other.sums[j]);
      Arrays.setAll(squares, j -> squares[j] + other.squares[j]);
    }

    /** Unbiased, as in standardization. */
    double variance(int j) {
      return (squares[j] - sums[j] * (sums[j] / weight)) / (weight - squaredWeight / weight);
    }
  }
}
