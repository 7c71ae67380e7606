package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.data.inference.Likelihood;
import rpdg.linalg.Vectors;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.inference.Analyst;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.Estimates;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.problem.penalty.SparseQuadratic;
import rpdg.problem.penalty.SparseQuadratic.PenaltyRow;
import rpdg.solver.Monitor;
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/**
 * Blocks with a roughness penalty of their own, against the ellipsoid method and linear algebra.
 */
class ParameterBlockTest {
  /** What rounding may do to the reference's objective, as a share of it. */
  private static final double SCORING = 1e-13;

  private static ParameterBlock differences(int first, int count, double l2, double root) {
    List<PenaltyRow> rows =
        IntStream.range(0, count - 2)
            .mapToObj(
                i ->
                    new PenaltyRow(
                        new int[] {i, i + 1, i + 2}, new double[] {root, -2 * root, root}))
            .toList();
    return new ParameterBlock(
        "curve", IntStream.range(first, first + count).toArray(), l2, new SparseQuadratic(rows));
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("rpdg.seeds", 40));
  }

  /** Without a ridge of its own a block has no ordinary gap, and the exact curvature proves it. */
  @ParameterizedTest
  @MethodSource("seeds")
  void everyLossReachesTheOptimumAndNoGapClaimsTooMuch(int seed) {
    Random random = new Random(seed * 7919L);
    Kind kind = List.of(Kind.values()).get(seed % Kind.values().length);
    Rows rows = Rows.random(random, 90, 4, 0.8, kind::label);
    ParameterBlock block = differences(1, 3, seed / 10 % 2 * 0.01, random.nextDouble(0.1, 2));
    PenaltySpec penalty =
        PenaltySpec.elasticNet(0.02, random.nextInt(3) / 2.0, PenaltySpec.Scaling.SAMPLE)
            .withBlocks(List.of(block));
    ModelSpec spec = new ModelSpec(kind.family, true, penalty, Bounds.NONE, null);
    // A softmax is flat along what the block leaves free, where only a box keeps the ellipsoid
    // finite.
    Bounds wide = new Bounds(Bounds.Side.all(-20), Bounds.Side.all(20));
    NaiveModel naive =
        new NaiveModel(kind, rows, new ModelSpec(kind.family, true, penalty, wide, null));
    double optimum = naive.optimum();

    LinearFit fit =
        rows.inMemory(2, kind.family.labels(), true)
            .trainer()
            .fit(spec, Specs.rpdg(1e-7), Monitor.NONE);

    double[] x = naive.point(fit.coefficients());
    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(naive.objective(x, new double[x.length]))
        .isCloseTo(fit.outcome().last().objective(), withinPercentage(1e-10))
        .isCloseTo(optimum, withinPercentage(1e-5));
    assertThat(fit.outcome().trace())
        .noneMatch(stage -> stage.gap() < stage.objective() - optimum * (1 + SCORING));
  }

  /** Whittaker's smoother: one level for each row, whose means solve {@code (I + n D'D) m = y}. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void levelsUnderARoughnessPenaltyAreASmoother(boolean intercept) {
    int n = 60;
    double[] y = new Random(1).doubles(n).toArray();
    Rows rows = Rows.of(MatrixUtils.createRealIdentityMatrix(n).getData(), y);
    ParameterBlock block = differences(0, n, 0, 0.7);
    RealMatrix d = dense(block, n);
    double[] means =
        MatrixUtils.inverse(
                MatrixUtils.createRealIdentityMatrix(n)
                    .add(d.transpose().multiply(d).scalarMultiply(n)))
            .operate(y);

    LinearFit fit =
        rows.inMemory(2, Labels.REAL, intercept)
            .trainer()
            .fit(leastSquares(block, intercept), Specs.rpdg(1e-9), Monitor.NONE);

    Coefficients model = fit.coefficients();
    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(
            IntStream.range(0, n)
                .mapToDouble(j -> model.intercepts()[0] + model.get(0, j))
                .toArray())
        .containsExactly(means, within(1e-8));
    assertThat(fit.outcome().last().passes()).isLessThan(12);
  }

  @Test
  void effectiveParametersAreTheTraceOfTheSmoother() {
    Rows rows = Rows.random(new Random(3), 50, 6, 1, Rows::noisy);
    ModelSpec spec = leastSquares(differences(0, 6, 0, 0.7), false);
    MemoryData data = rows.inMemory(1, Labels.REAL, false);
    RealMatrix x = MatrixUtils.createRealMatrix(rows.x());
    RealMatrix gram = x.transpose().multiply(x);
    RealMatrix d = dense(spec.penalty().blocks().get(0), 6);
    RealMatrix inverse =
        MatrixUtils.inverse(gram.add(d.transpose().multiply(d).scalarMultiply(50)));

    Coefficients model = data.trainer().fit(spec, Specs.rpdg(1e-9), Monitor.NONE).coefficients();
    Estimates estimates =
        new Analyst(data.table(), sweep -> data.sum(sweep, new int[] {0}), fit -> null)
            .analyse(spec, Bounds.NONE, Likelihood.LEAST_SQUARES, ErrorKind.MODEL, model, false);

    assertThat(estimates.goodness().parameters())
        .isCloseTo(inverse.multiply(gram).getTrace(), within(1e-9));
    assertThat(estimates.distance()).isLessThan(1e-6);
  }

  private static ModelSpec leastSquares(ParameterBlock block, boolean intercept) {
    PenaltySpec penalty =
        PenaltySpec.elasticNet(0, 0, PenaltySpec.Scaling.NONE).withBlocks(List.of(block));
    return new ModelSpec(Family.of(new Squared()), intercept, penalty, Bounds.NONE, null);
  }

  private static RealMatrix dense(ParameterBlock block, int width) {
    List<PenaltyRow> rows = block.quadratic().rows();
    double[][] matrix = new double[rows.size()][width];
    IntStream.range(0, rows.size())
        .forEach(r -> Vectors.scatter(rows.get(r).entries(), rows.get(r).indices(), matrix[r]));
    return MatrixUtils.createRealMatrix(matrix);
  }
}
