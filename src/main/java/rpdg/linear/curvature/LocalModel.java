package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.sweep.CurvatureSweep;
import rpdg.data.sweep.WithConstantLoss;
import rpdg.linalg.Vectors;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;

/**
 * The second-order model of some components' loss around a point, from one read. Like the
 * components themselves, its terms are shares of the mean over all rows.
 *
 * @param share the components' share of the rows
 * @param constantLoss their loss under a model without features, if that was asked for
 */
public record LocalModel(
    LossEvaluation evaluation, HessianBlocks curvature, double share, double constantLoss) {
  /** Reads all components. */
  public static LocalModel ofAll(
      LinearSum sum, CurvaturePlan plan, double[] x, double caution, long seed) {
    CurvatureSweep sweep = plan.sweep(x, caution, seed, true);
    return of(sum, sweep, x, sum.sumAll(sweep, 0), 1, Double.NaN);
  }

  /**
   * Reads some components, as one sampled step.
   *
   * @param constant a point whose coefficients are 0
   */
  public static LocalModel ofSample(
      LinearSum sum,
      CurvaturePlan plan,
      int[] components,
      double[] x,
      double[] constant,
      double caution,
      long seed) {
    double[] stored = sum.coordinates().toStored(constant);
    double[] intercepts =
        IntStream.range(0, sum.layout().outputs())
            .mapToDouble(k -> stored[k * sum.layout().stride()])
            .toArray();
    CurvatureSweep sweep = plan.sweep(x, caution, seed, true);
    double[] sums =
        sum.sum(
            new WithConstantLoss(sweep, sum.family(), intercepts), sum.partitionsOf(components), 0);
    sum.work().addSampledStep();
    double share = Arrays.stream(components).mapToDouble(sum::share).sum();
    double weight = sum.coordinates().columns().summary().weight();
    return of(sum, sweep, x, sums, share, sums[sweep.length()] / weight);
  }

  private static LocalModel of(
      LinearSum sum,
      CurvatureSweep sweep,
      double[] x,
      double[] sums,
      double share,
      double constantLoss) {
    int rowsRead = sweep.length() - 1;
    sum.work().add(sums[rowsRead] / sum.rows(), 0);
    return new LocalModel(
        sum.lossAt(x, Arrays.copyOfRange(sums, sweep.gradientStart(), rowsRead)),
        CurvatureSums.toCurvature(sum.coordinates(), sweep, sums),
        share,
        constantLoss);
  }

  /** The model's gradient at a point: {@code g + H (x - evaluation)}. */
  public double[] gradientAt(double[] x) {
    return Vectors.plus(
        evaluation.gradient(), 1, curvature.times(Vectors.minus(x, evaluation.x())));
  }

  /**
   * The model of these components and of others, around the others' point. Its gradient is the
   * aggregate; its sums are those of the others alone.
   */
  public LocalModel plus(LocalModel later) {
    double[] x = later.evaluation.x();
    double[] aggregate = Vectors.plus(gradientAt(x), 1, later.evaluation.gradient());
    return new LocalModel(
        new LossEvaluation(x, aggregate, later.evaluation.sums()),
        curvature.plus(later.curvature),
        share + later.share,
        constantLoss + later.constantLoss);
  }

  /** The metric of all rows, if they were like these, with a diagonal added. */
  public SecantMetric metric(LinearSum sum, double[] added) {
    return new SecantMetric(sum, curvature.scaled(1 / share, added), 0);
  }
}
