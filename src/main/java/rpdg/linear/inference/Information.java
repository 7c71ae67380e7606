package rpdg.linear.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import rpdg.data.inference.FittedModel;
import rpdg.data.inference.InformationSweep;
import rpdg.data.inference.InformationSweep.InformationSums;
import rpdg.data.inference.Likelihood;
import rpdg.data.inference.Regressors;
import rpdg.data.sweep.OuterProducts;
import rpdg.data.sweep.Sweep;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.SparseQuadratic.PenaltyRow;

/**
 * The expected curvature H of the weighted loss at a model, and the factored inverse of A, which is
 * H plus the ridge. Both are in regressors that leave A well conditioned.
 */
record Information(
    Variables variables, FittedModel fit, InformationSums sums, Whitening whitening) {
  /** Each read finds at least three more digits of a difference between columns. */
  private static final int MOST_READS = 8;

  /** Takes one pass, and a further one whenever columns nearly cancel. This is Cholesky QR. */
  static Information read(
      Function<Sweep, double[]> pass, Variables variables, Likelihood likelihood, double[] model) {
    Regressors regressors = Regressors.of(variables.indices(), variables.stride());
    double[] sizes = new double[variables.size()];
    double[] stored = sizes;
    for (int read = 1; ; read++) {
      FittedModel fit = new FittedModel(likelihood, model, regressors, null);
      InformationSweep sweep = new InformationSweep(fit);
      InformationSums sums = sweep.read(pass.apply(sweep));
      if (read == 1) {
        stored = storedSizes(variables, sums.triangle());
        sizes = stored.clone();
      }
      Whitening whitening =
          new Whitening(plus(variables.ridgeRows(), sums.triangle(), variables, regressors), sizes);
      if (whitening.weak().isEmpty() || read == MOST_READS) {
        return new Information(variables, fit, sums, whitening);
      }
      for (Map.Entry<Integer, double[]> weak : whitening.weak().entrySet()) {
        double[] terms =
            Arrays.stream(regressors.toStored(weak.getValue())).map(Math::abs).toArray();
        sizes[weak.getKey()] = Vectors.dot(terms, stored);
      }
      regressors = regressors.replacing(whitening.weak());
    }
  }

  /** About the length of each column as the user gave it, before it was shifted. */
  private static double[] storedSizes(Variables variables, double[] triangle) {
    double[] lengths = Whitening.lengths(triangle, variables.size());
    return IntStream.range(0, lengths.length)
        .mapToDouble(v -> lengths[v] + Math.abs(variables.shift(v)) * lengths[0])
        .toArray();
  }

  /** The smooths' part of the ridge, as a square matrix. */
  double[] prior() {
    double[] none = new double[OuterProducts.start(variables.size())];
    return Sandwich.unpack(
        plus(variables.priorRows(), none, variables, fit.regressors()), variables.size());
  }

  private static double[] plus(
      List<PenaltyRow> ridge, double[] triangle, Variables variables, Regressors regressors) {
    double[] sum = ridge.isEmpty() ? triangle : triangle.clone();
    OuterProducts products = new OuterProducts(variables.size(), sum);
    Regressors.RegressorRow row = regressors.new RegressorRow();
    for (PenaltyRow each : ridge) {
      row.set(each.indices(), each.entries(), each.indices().length);
      products.add(row.variables, row.values, row.count, variables.weight());
    }
    products.finish();
    return sum;
  }

  /** That of the weighted loss plus the ridge, in the regressors. */
  private double[] gradient() {
    double[] gradient = sums.gradient().clone();
    Regressors.RegressorRow row = fit.regressors().new RegressorRow();
    row.set(variables.indices(), variables.ridgeGradient(fit.model()), variables.size());
    for (int e = 0; e < row.count; e++) {
      gradient[row.variables[e]] += row.values[e];
    }
    return gradient;
  }

  /** The way to the optimum, in the regressors and but for its sign. */
  double[] newtonStep() {
    double[] gradient = gradient();
    double[] step = new double[gradient.length];
    for (double[] unit : units()) {
      double along = Kernels.BEST.dot(unit, 0, gradient, 0, unit.length);
      Kernels.BEST.axpy(along, unit, 0, step, 0, unit.length);
    }
    return step;
  }

  /** The squared length of that step, as A measures it. */
  double decrement() {
    return Vectors.dot(gradient(), newtonStep());
  }

  /** By variable, the combinations of regressors that have no curvature, or none that is known. */
  Map<Integer, double[]> singular() {
    Map<Integer, double[]> all = new TreeMap<>(whitening.flat());
    all.putAll(whitening.weak());
    return all;
  }

  int rank() {
    return variables.size() - singular().size();
  }

  /** The rows of W, each of the regressors' length or less. */
  List<double[]> units() {
    return IntStream.range(0, variables.size())
        .mapToObj(whitening::row)
        .filter(Objects::nonNull)
        .toList();
  }

  /** A combination of the first regressors, as a change in the coefficients. */
  double[] toCoefficients(double[] combination) {
    return variables.unshift(fit.regressors().toStored(combination));
  }
}
