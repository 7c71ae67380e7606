package rpdg.job.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.linalg.Vectors;

/**
 * A rough penalised fit of a sample's rows but one fold, on which it is scored. It need only be
 * good enough to tell which of two models is the better, so it has no proof.
 */
final class TrialFit {
  /** A step that gains a smaller share of the loss is the last. */
  private static final double TOLERANCE = 5e-5;

  private static final int MOST_STEPS = 30;
  private static final int STEPS_A_FACTORING = 6;
  private static final int MOST_HALVINGS = 20;

  /** The rows that it is scored on. */
  final int[] held;

  private final SearchRows rows;
  private final SearchLoss loss;
  private final int outputs;

  /** They are 0 in the rows that it does not learn from. */
  private final double[] weights;

  private final double[][] margins;
  private final double[][] slopes;
  private final double[][] curvatures;
  private final List<FittedBasis> parts = new ArrayList<>();

  /** The curvature of a typical row under a constant, in which penalties are counted. */
  final double unit;

  /** One output's coefficients of one basis. */
  private record FittedBasis(
      TrialBasis basis, int output, double strength, double[] coefficients) {}

  /** Newton's step on a basis that the fit lacks, by output. */
  record Addition(TrialBasis basis, double strength, double[][] coefficients) {}

  /**
   * Starts as a constant. It learns neither from the fold that scores it, nor from a hidden one.
   */
  TrialFit(SearchRows rows, SearchLoss loss, int fold, int hidden) {
    this.rows = rows;
    this.loss = loss;
    int size = rows.size();
    outputs = loss.outputs();
    held = IntStream.range(0, size).filter(row -> rows.fold(row) == fold).toArray();
    weights = rows.weights().clone();
    Arrays.setAll(weights, i -> rows.fold(i) == fold || rows.fold(i) == hidden ? 0 : weights[i]);
    double start = loss.start(rows);
    margins = new double[outputs][];
    Arrays.setAll(margins, k -> Arrays.stream(rows.offsets()).map(each -> each + start).toArray());
    slopes = new double[outputs][size];
    curvatures = new double[outputs][size];
    differentiate();
    double total = Stream.of(curvatures).flatMapToDouble(Arrays::stream).sum();
    long used = Arrays.stream(weights).filter(weight -> weight > 0).count();
    unit = total > 0 ? total / (double) (used * outputs) : 1;
  }

  /** Brings the slopes and the curvatures up to date, and returns the loss. */
  private double differentiate() {
    double[] at = new double[outputs];
    double[] first = new double[outputs];
    double[] second = new double[outputs];
    double sum = 0;
    for (int row = 0; row < weights.length; row++) {
      if (weights[row] > 0) {
        loss.family().derivatives(margins(row, at), rows.labels()[row], first, second);
        sum += weights[row] * loss.error().at(at, rows.labels()[row]);
        for (int k = 0; k < outputs; k++) {
          slopes[k][row] = weights[row] * first[k];
          curvatures[k][row] = weights[row] * second[k];
        }
      }
    }
    return sum;
  }

  /** Copies a row's margins into an array, and returns that. */
  double[] margins(int row, double[] into) {
    for (int k = 0; k < outputs; k++) {
      into[k] = margins[k][row];
    }
    return into;
  }

  /** Gives the step at each strength of the penalty, which is counted in rows. */
  DoubleFunction<Addition> propose(TrialBasis basis) {
    List<double[]> gradients = Stream.of(slopes).map(basis::gradient).toList();
    List<DoubleFunction<UnaryOperator<double[]>>> solvers =
        Stream.of(curvatures).map(basis::newton).toList();
    double reach = loss.reach();
    return strength -> {
      double[][] steps = new double[outputs][];
      for (int k = 0; k < outputs; k++) {
        double[] step = solvers.get(k).apply(strength * unit).apply(gradients.get(k));
        steps[k] = Arrays.stream(step).map(x -> Math.max(-reach, Math.min(reach, -x))).toArray();
      }
      return new Addition(basis, strength, steps);
    };
  }

  /** Writes the weighted loss that each held row would have. */
  void score(List<Addition> additions, double[] losses) {
    double[] at = new double[outputs];
    for (int row : held) {
      margins(row, at);
      for (Addition addition : additions) {
        for (int k = 0; k < outputs; k++) {
          at[k] += addition.basis.margin(addition.coefficients[k], row);
        }
      }
      losses[row] = rows.weights()[row] * loss.error().at(at, rows.labels()[row]);
    }
  }

  void add(Addition addition) {
    for (int k = 0; k < outputs; k++) {
      parts.add(
          new FittedBasis(addition.basis, k, addition.strength * unit, addition.coefficients[k]));
      addition.basis.addMargins(addition.coefficients[k], margins[k]);
    }
    differentiate();
  }

  /** Gives a basis a strength. One that the fit lacks starts from coefficients of 0. */
  @SuppressWarnings("ReferenceEquality") // Equal features may be two terms.
  void penalise(TrialBasis basis, double strength) {
    if (parts.stream().noneMatch(part -> part.basis == basis)) {
      add(new Addition(basis, strength, new double[outputs][basis.width()]));
    }
    parts.replaceAll(
        part ->
            part.basis == basis
                ? new FittedBasis(basis, part.output, strength * unit, part.coefficients)
                : part);
  }

  /**
   * Fits all parts together, by Polak and Ribière's conjugate gradients. Each part's own Newton
   * step is the preconditioner, so this is backfitting that copes with correlated terms.
   */
  void refit(BooleanSupplier late) {
    double value = differentiate() + penalty();
    List<UnaryOperator<double[]>> solvers = List.of();
    double[][] direction = new double[parts.size()][];
    double[][] earlier = direction;
    double earlierSize = 1;
    for (int step = 0; step < MOST_STEPS && !late.getAsBoolean(); step++) {
      boolean afresh = step == 0 || (step % STEPS_A_FACTORING == 0 && !loss.family().quadratic());
      if (afresh) {
        solvers =
            parts.stream()
                .map(part -> part.basis.newton(curvatures[part.output]).apply(part.strength))
                .toList();
      }
      double[][] gradient = parts.stream().map(this::gradient).toArray(double[][]::new);
      double[][] solved = new double[parts.size()][];
      for (int p = 0; p < solved.length; p++) {
        solved[p] = solvers.get(p).apply(gradient[p]);
      }
      double size = dot(solved, gradient);
      double carried = step == 0 ? 0 : Math.max(0, (size - dot(solved, earlier)) / earlierSize);
      for (int p = 0; p < solved.length; p++) {
        direction[p] = step == 0 ? solved[p] : Vectors.plus(solved[p], carried, direction[p]);
      }
      earlier = gradient;
      earlierSize = size;
      double before = value;
      value = descend(direction, dot(direction, gradient), value);
      if (step > 0 && !(before - value > TOLERANCE * value)) {
        return;
      }
    }
  }

  private double[] gradient(FittedBasis part) {
    return Vectors.plus(
        part.basis.gradient(slopes[part.output]),
        part.strength,
        part.basis.penaltyGradient(part.coefficients));
  }

  private double penalty() {
    return parts.stream().mapToDouble(part -> roughness(part, part.coefficients)).sum() / 2;
  }

  private static double roughness(FittedBasis part, double[] coefficients) {
    return part.strength * Vectors.dot(coefficients, part.basis.penaltyGradient(coefficients));
  }

  /**
   * Takes Newton's step against a direction, halved until the objective falls, and returns that.
   */
  private double descend(double[][] direction, double slope, double before) {
    double[][] change = new double[outputs][weights.length];
    double curvature = 0;
    for (int p = 0; p < direction.length; p++) {
      FittedBasis part = parts.get(p);
      part.basis.addMargins(direction[p], change[part.output]);
      curvature += roughness(part, direction[p]);
    }
    double length = slope / (curvature + curvatureAlong(change));
    if (!Double.isFinite(length)) {
      return before;
    }
    double value = move(direction, change, -length);
    for (int halvings = 0; !(value <= before) && halvings < MOST_HALVINGS; halvings++) {
      length /= 2;
      value = move(direction, change, length);
    }
    return value;
  }

  /** Under several outputs, a change that all of a row's margins share has no curvature. */
  private double curvatureAlong(double[][] change) {
    double sum = 0;
    for (int row = 0; row < weights.length; row++) {
      double shared = 0;
      for (int k = 0; k < outputs; k++) {
        sum += curvatures[k][row] * change[k][row] * change[k][row];
        shared += curvatures[k][row] * change[k][row];
      }
      sum -= outputs > 1 && weights[row] > 0 ? shared * shared / weights[row] : 0;
    }
    return sum;
  }

  private double move(double[][] direction, double[][] change, double length) {
    for (int p = 0; p < direction.length; p++) {
      Vectors.axpy(length, direction[p], parts.get(p).coefficients);
    }
    for (int k = 0; k < outputs; k++) {
      Vectors.axpy(length, change[k], margins[k]);
    }
    return differentiate() + penalty();
  }

  private static double dot(double[][] a, double[][] b) {
    return IntStream.range(0, a.length).mapToDouble(p -> Vectors.dot(a[p], b[p])).sum();
  }
}
