package rpdg.linear.adaptive;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.linear.curvature.CurvaturePlan;
import rpdg.linear.curvature.LocalModel;
import rpdg.linear.model.LinearSum;
import rpdg.problem.loss.Family;
import rpdg.problem.penalty.Penalty;

/**
 * Descends by sampled steps, with no full gradient first. The driver carries x and the aggregate g
 * of the components that it has drawn, each from the point x_i at which it was read:
 *
 * <pre>
 * g = sum over drawn i of y_i + H_i (x - x_i),    H = sum over drawn i of H_i,    p = their share
 * x = argmin over u of  (g / p) u + |u - x|^2 in H / p / 2 + h(u)
 * </pre>
 *
 * <p>The first component is read until x is as good as that sample can tell. Then each step draws
 * as many new components as have been read, so that one pass takes in all of them.
 */
public final class SampledStart {
  /** With fewer rows for each coefficient, the first sample says too little about the rest. */
  private static final int TALL = 250;

  /** A column is common if the first sample has this many values in it. */
  private static final int COMMON = 100;

  private static final int MOST_FIRST_READS = 8;

  /** See {@link Family#curvatures}. It suits the first read, and fades by the next factor. */
  private static final double FIRST_CAUTION = 0.3;

  private static final double FADING = 0.3;

  /** Where the steps ended, and the objective before them. */
  record Result(double[] x, double coldObjective) {}

  private final LinearSum sum;
  private final Penalty penalty;
  private final CurvaturePlan plan;
  private final double[] cold;
  private final long seed;
  private int reads;

  SampledStart(LinearSum sum, CurvaturePlan plan, double[] cold, long seed) {
    this.sum = sum;
    this.penalty = sum.penalty();
    this.plan = plan;
    this.cold = cold;
    this.seed = seed;
  }

  /** Whether data has rows enough for a sampled start. */
  public static boolean tall(double rows, int coefficients) {
    return rows >= (double) TALL * coefficients;
  }

  /**
   * Whether to take one. At a kink most passes go on taking the smoothing away, which no sample can
   * do; and a fit that one read solves has nothing to save.
   */
  static boolean pays(LinearSum sum, CurvaturePlan plan, double[] cold) {
    int stride = sum.layout().stride();
    return sum.count() > 1
        && tall(sum.rows(), stride)
        && !sum.family().piecewiseLinear()
        && !plan.solves()
        && IntStream.range(1, stride).noneMatch(j -> hasOutliers(sum, j))
        && IntStream.range(0, cold.length).allMatch(j -> j % stride == 0 || cold[j] == 0);
  }

  /**
   * Whether a column is common, yet one row outweighs the whole first sample in its variance. A
   * sample then says little about the coefficient, and the descent must wait for all rows.
   */
  private static boolean hasOutliers(LinearSum sum, int index) {
    double sample = sum.rows() / sum.count();
    double range = sum.scales().ranges()[index];
    return sum.coordinates().columns().density(index - 1) * sample >= COMMON
        && range * range > sample * sum.scales().variances()[index];
  }

  /** Takes the least number of partitions in a step. */
  Result run(int partitionsPerStep) {
    List<Integer> shuffled = IntStream.range(0, sum.count()).boxed().collect(Collectors.toList());
    Collections.shuffle(shuffled, new Random(seed));
    int[] order = shuffled.stream().mapToInt(i -> i).toArray();
    int wanted = (partitionsPerStep - 1) / sum.partitionsOf(0).length + 1;
    int drawn = Math.max(1, Math.min(order.length / 4, wanted));

    LocalModel aggregate = settle(Arrays.copyOf(order, drawn));
    CurvaturePlan rough = plan.rough();
    double[] x = step(aggregate);
    while (drawn < order.length && finite(x)) {
      int next = 3 * drawn > order.length ? order.length : 2 * drawn;
      aggregate = aggregate.plus(read(rough, Arrays.copyOfRange(order, drawn, next), x, 0));
      drawn = next;
      x = step(aggregate);
    }
    double coldObjective = aggregate.constantLoss() + penalty.value(cold);
    return new Result(finite(x) ? x : cold, coldObjective);
  }

  /** Steps on one sample, until a step would gain less than the sample's own noise. */
  private LocalModel settle(int[] sample) {
    double caution = FIRST_CAUTION;
    LocalModel best = read(plan, sample, cold, caution);
    double[] target = step(best);
    while (reads < MOST_FIRST_READS && finite(target) && (reads == 1 || !settled(best, target))) {
      caution *= FADING;
      LocalModel next = read(plan, sample, target, caution);
      if (objective(next) <= objective(best)) {
        best = next;
        target = step(best);
      } else {
        target = Vectors.between(best.evaluation().x(), target, 0.25);
      }
    }
    return best;
  }

  /** The optimum of n rows is off by about d / n of the objective, for d coefficients. */
  private boolean settled(LocalModel model, double[] target) {
    double[] x = model.evaluation().x();
    double descent =
        -Vectors.dot(gradient(model), Vectors.minus(target, x))
            - penalty.nonsmoothChange(x, target);
    return descent <= objective(model) * x.length / (model.share() * sum.rows());
  }

  private LocalModel read(CurvaturePlan by, int[] components, double[] x, double caution) {
    return LocalModel.ofSample(sum, by, components, x, cold, caution, seed * 31 + reads++);
  }

  /** The prox step from the model's point. */
  private double[] step(LocalModel model) {
    double[] gradient = gradient(model);
    if (!finite(gradient)) {
      return gradient;
    }
    return model.metric(sum, prior(model)).minimise(model.evaluation().x(), gradient);
  }

  /** The estimate g / p of the loss's gradient, with those of the ridge and the prior. */
  private double[] gradient(LocalModel model) {
    double[] x = model.evaluation().x();
    double[] prior = prior(model);
    double[] gradient =
        penalty
            .ridge()
            .plusGradient(Vectors.times(1 / model.share(), model.evaluation().gradient()), x);
    Arrays.setAll(gradient, j -> gradient[j] + prior[j] * (x[j] - cold[j]));
    return gradient;
  }

  /** What the steps on one sample minimise. */
  private double objective(LocalModel model) {
    double[] x = model.evaluation().x();
    double[] prior = prior(model);
    double held =
        IntStream.range(0, x.length)
            .mapToDouble(j -> prior[j] * (x[j] - cold[j]) * (x[j] - cold[j]))
            .sum();
    return model.evaluation().value() / model.share() + penalty.value(x) + held / 2;
  }

  /**
   * A sample overfits rare columns. So each coefficient is held towards its start, as by one more
   * row at the far end of its column's range. That fades as the sample grows to all rows.
   */
  private double[] prior(LocalModel model) {
    double greatest = sum.family().maxCurvature();
    double curvature = Double.isFinite(greatest) ? greatest : sum.scales().typicalLoss();
    double weight = curvature * Math.max(0, 1 - model.share()) / (model.share() * sum.rows());
    double[] ranges = sum.scales().ranges();
    double[] prior = new double[cold.length];
    Arrays.setAll(prior, j -> weight * Math.pow(ranges[j % ranges.length], 2));
    return prior;
  }

  private static boolean finite(double[] v) {
    return Double.isFinite(Vectors.dot(v, v));
  }
}
