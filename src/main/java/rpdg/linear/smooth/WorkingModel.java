package rpdg.linear.smooth;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.data.sweep.CurvatureSweep;
import rpdg.data.sweep.Gram;
import rpdg.data.sweep.NoiseSweep;
import rpdg.data.sweep.Thinning;
import rpdg.linalg.Vectors;
import rpdg.linear.curvature.CurvatureSums;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.linear.model.Scales;
import rpdg.linear.strength.Dispersion;
import rpdg.linear.strength.LikeliestStrengths;
import rpdg.linear.strength.WorkingQuadratic;
import rpdg.problem.Coefficients;
import rpdg.problem.Layout;
import rpdg.problem.glm.Glm;
import rpdg.problem.loss.Loss;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.Penalty;
import rpdg.problem.penalty.Ridge;
import rpdg.problem.penalty.SparseQuadratic;

/**
 * One read of the rows at a point, as a working quadratic for each output. It covers the smooths
 * and as many other columns as is cheap; the rest count as known.
 */
final class WorkingModel {
  /** A model of up to so many columns is covered whole. */
  private static final int WHOLE = 2048;

  /** Of a wider one, so many of the commonest columns are covered beside the smooths'. */
  private static final int OTHERS = 256;

  private final Coordinates coordinates;
  private final Coefficients model;
  private final Layout layout;
  private final List<ParameterBlock> blocks;
  private final double weight;
  private final int[] subspace;
  private final LossEvaluation loss;
  private final double[][] curvatures;

  /** The gradient and the curvature of the penalties that are given. */
  private final double[] pull;

  private final double[] stiffness;
  final Dispersion noise;

  /** Takes a sum whose estimated blocks have the strength 0, and a model with its point there. */
  WorkingModel(LinearSum sum, double[] x, Coefficients model) {
    this.model = model;
    coordinates = sum.coordinates();
    layout = sum.layout();
    blocks = coordinates.model().penalty().estimated();
    weight = coordinates.columns().summary().weight();
    subspace = subspace(x);
    double[] stored = coordinates.toStored(x);
    CurvatureSweep sweep =
        new CurvatureSweep(
            sum.family(),
            stored,
            0,
            subspace,
            Gram.ofOutputs(layout.outputs()),
            Thinning.NONE,
            true);
    double[] sums = sum.sumAll(sweep, 1);
    loss = sum.lossAt(x, Arrays.copyOfRange(sums, sweep.gradientStart(), sums.length - 1));
    curvatures = CurvatureSums.toCurvature(coordinates, sweep, sums).blocks();
    Ridge ridge = sum.penalty().ridge();
    pull = ridge.plusGradient(new double[x.length], x);
    stiffness = ridge.weights().clone();
    // Fan and Li's quadratic, which touches an L1 term at the point, stands in for it.
    double[] l1 = sum.penalty().tangent(x, Vectors.plus(loss.gradient(), 1, pull)).l1();
    for (int j = 0; j < x.length; j++) {
      pull[j] += l1[j] * Math.signum(x[j]);
      stiffness[j] += x[j] == 0 ? 0 : l1[j] / Math.abs(x[j]);
    }
    noise = noise(sum, stored);
  }

  /** Whether one step in the quadratic is Newton's step for the whole model. */
  static boolean covers(Coordinates coordinates) {
    return coordinates.layout().outputs() == 1
        && coordinates.layout().stride() <= WHOLE
        && Arrays.stream(coordinates.net().l1()).allMatch(l1 -> l1 == 0);
  }

  private int[] subspace(double[] x) {
    int stride = layout.stride();
    IntStream others =
        IntStream.range(1, stride)
            .filter(
                j -> IntStream.range(0, layout.outputs()).anyMatch(k -> movable(x, k * stride + j)))
            .limit((long) stride * layout.outputs() <= WHOLE ? stride : OTHERS);
    return Stream.of(IntStream.of(0), blocks.stream().flatMapToInt(coordinates::indices), others)
        .flatMapToInt(indices -> indices)
        .distinct()
        .sorted()
        .toArray();
  }

  private boolean movable(double[] x, int index) {
    return coordinates.net().interior(index, x[index])
        && (layout.intercept() || index % layout.stride() > 0);
  }

  /**
   * A softmax of K classes has K - 1 free margins, which its K separate quadratics would overcount.
   * This share puts that right where the classes are equally likely.
   */
  private double freeShare() {
    return layout.outputs() == 1 ? 1 : 1 - 1.0 / layout.outputs();
  }

  /**
   * A loss that is no deviance gets the dispersion under which its sandwich would be its inverse.
   */
  private Dispersion noise(LinearSum sum, double[] stored) {
    Glm glm = sum.family().loss().flatMap(Loss::glm).orElse(null);
    if (layout.outputs() > 1 || (glm != null && glm.distribution().unitDispersion())) {
      return Dispersion.known(freeShare());
    } else if (glm != null && sum.family().quadratic()) {
      return new Dispersion(2 * weight * loss.value(), residualFreedom(sum));
    }
    double[] sums = sum.sumAll(new NoiseSweep(sum.family(), stored), 1);
    return glm != null
        ? new Dispersion(sums[0], residualFreedom(sum))
        : Dispersion.known(sums[0] / sums[1]);
  }

  /** Each other coefficient counts by how far it would be shrunk if the columns were orthogonal. */
  private double residualFreedom(LinearSum sum) {
    double curvature = Scales.rowCurvature(coordinates);
    double free = 0;
    double shrunk = 0;
    for (int j = 0; j < layout.stride(); j++) {
      double own = curvature * sum.scales().variances()[j];
      if (movable(loss.x(), j)) {
        free += stiffness[j] == 0 ? 1 : 0;
        shrunk += stiffness[j] == 0 ? 0 : own / (own + stiffness[j]);
      }
    }
    int ranks = IntStream.range(0, blocks.size()).map(part(0, false)::rank).sum();
    double left = Math.max(1, sum.rows() - Math.max(0, free - ranks));
    return left - Math.min(shrunk, left / 2);
  }

  Coefficients model() {
    return model;
  }

  boolean finite() {
    return Double.isFinite(loss.value() + noise.deviance() + Arrays.stream(curvatures[0]).sum());
  }

  double objective(Penalty penalty) {
    return loss.value() + penalty.value(loss.x());
  }

  /** The places in the subspace of an output's variables. Those at a shape's bound may count. */
  private int[] variables(int output, boolean shapesToo) {
    BitSet shaped = new BitSet();
    blocks.stream()
        .filter(block -> shapesToo)
        .flatMapToInt(coordinates::indices)
        .forEach(shaped::set);
    ElasticNet net = coordinates.net();
    return IntStream.range(0, subspace.length)
        .filter(
            at -> {
              int index = output * layout.stride() + subspace[at];
              return movable(loss.x(), index)
                  || (shaped.get(subspace[at]) && net.lower()[index] < net.upper()[index]);
            })
        .toArray();
  }

  private int[] indices(int output, int[] variables) {
    return Arrays.stream(variables).map(at -> output * layout.stride() + subspace[at]).toArray();
  }

  /** A shape is left out of them, so that the strengths do not jump with the bounds that bind. */
  List<WorkingQuadratic> parts() {
    return IntStream.range(0, layout.outputs()).mapToObj(k -> part(k, true)).toList();
  }

  private WorkingQuadratic part(int output, boolean shapesToo) {
    int[] variables = variables(output, shapesToo);
    int[] indices = indices(output, variables);
    int order = variables.length;
    double[] hessian = new double[order * order];
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        hessian[i * order + j] =
            curvatures[output][variables[i] * subspace.length + variables[j]] / freeShare();
      }
      hessian[i * order + i] += stiffness[indices[i]];
    }
    SparseQuadratic given = coordinates.penalty().ridge().coupling().restrictedTo(indices);
    given.forEachTerm((i, j, term) -> hessian[i * order + j] += term);
    Vectors.scale(weight, hessian);
    return new WorkingQuadratic(
        hessian,
        Vectors.times(weight, Vectors.gather(Vectors.plus(loss.gradient(), 1, pull), indices)),
        Vectors.gather(loss.x(), indices),
        blocks.stream()
            .map(block -> coordinates.quadratic(block, output).restrictedTo(indices))
            .toList());
  }

  /** The point with the variables of the {@link #parts} replaced. It may break a bound. */
  double[] moved(List<double[]> parts) {
    double[] x = loss.x().clone();
    for (int k = 0; k < parts.size(); k++) {
      Vectors.scatter(parts.get(k), indices(k, variables(k, true)), x);
    }
    return x;
  }

  /** Each smooth's degrees of freedom with its line's, and less what a shape holds at the point. */
  double[] freedom(LikeliestStrengths found) {
    boolean binds = variables(0, false).length < variables(0, true).length;
    WorkingQuadratic first = part(0, false);
    double[] penalised = binds ? first.minimise(found.strengths()).freedom() : found.freedom();
    return IntStream.range(0, blocks.size())
        .mapToDouble(
            k -> {
              long free =
                  coordinates.indices(blocks.get(k)).filter(j -> movable(loss.x(), j)).count();
              return freeShare()
                  * (penalised[k] + (double) (layout.outputs() * (free - first.rank(k))));
            })
        .toArray();
  }
}
