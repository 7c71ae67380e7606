package rpdg.problem.penalty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linalg.Vectors;
import rpdg.linear.LinearFit;
import rpdg.linear.LinearTrainer;
import rpdg.linear.model.ModelSpec;
import rpdg.option.Options;
import rpdg.problem.Bounds;
import rpdg.problem.Layout;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Squared;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** Holds every penalty to the definitions. */
class PenaltyContractTest {
  private static final Layout LAYOUT = new Layout(2, 4, true, false);

  private final Random random = new Random(9);

  static Stream<PenaltyForm> forms() {
    int[] groups = {5, 2, 5, 0, 0, 0, 1, 2};
    return Stream.concat(
        Stream.of(PenaltyForm.ELASTIC_NET),
        PenaltyType.ALL.stream().map(type -> type.form().apply(groups)));
  }

  /** Weights on all but the intercepts; some with a ridge, and some with bounds. */
  private Penalty draw(PenaltyForm form) {
    ElasticNet net = ElasticNet.blank(LAYOUT.dimension(), 0);
    boolean ridge = random.nextBoolean();
    boolean boxed = random.nextBoolean();
    for (int j = 0; j < net.dimension(); j++) {
      if (j % LAYOUT.stride() > 0) {
        net.l1()[j] = random.nextDouble(0.1, 1);
        net.ridge().weights()[j] = ridge ? random.nextDouble(0.1, 1) : 0;
        net.ridge().centre()[j] = random.nextGaussian();
        net.lower()[j] = boxed ? random.nextInt(-2, 2) / 4.0 : net.lower()[j];
        net.upper()[j] = boxed && random.nextBoolean() ? 0.25 : net.upper()[j];
      }
    }
    return form.factory().make(net, LAYOUT, new int[] {0, 1, 2});
  }

  private double[] vector(double from, double to) {
    return random.doubles(LAYOUT.dimension(), from, to).toArray();
  }

  private double[] feasible(Penalty penalty) {
    return penalty.prox(vector(-3, 3), vector(1, 2));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void noFeasiblePointBeatsTheProx(PenaltyForm form) {
    for (int trial = 0; trial < 200; trial++) {
      Penalty penalty = draw(form);
      double[] point = vector(-2, 2);
      double[] weights = vector(0.1, 3);
      ToDoubleFunction<double[]> objective =
          x -> penalty.nonsmooth(x) + new Ridge(weights, point, 0).value(x);
      double[] prox = penalty.prox(point, weights);
      double[] near = Vectors.between(prox, feasible(penalty), 1e-4);

      assertThat(objective.applyAsDouble(near))
          .isGreaterThan(objective.applyAsDouble(prox) - 1e-13);
      assertThat(penalty.nonsmoothChange(prox, near))
          .isCloseTo(penalty.nonsmooth(near) - penalty.nonsmooth(prox), within(1e-13));
    }
  }

  /** A prox step yields a subgradient, where Fenchel and Young's inequality is an equality. */
  @ParameterizedTest
  @MethodSource("forms")
  void theConjugateIsTheSupremum(PenaltyForm form) {
    for (int trial = 0; trial < 200; trial++) {
      Penalty penalty = draw(form);
      double[] origin = vector(-1, 1);
      double[] point = vector(-3, 3);
      double[] ones = new double[point.length];
      Arrays.fill(ones, 1);
      double[] x = penalty.prox(point, ones);
      double[] tight = penalty.ridge().plusGradient(Vectors.minus(point, x), x);
      Vectors.scale(penalty.dualScale(tight), tight);
      double[] steep = vector(-9, 9);
      Arrays.setAll(steep, j -> penalty.confines(j) ? steep[j] : 0);
      Vectors.scale(penalty.dualScale(steep), steep);
      double[] far = penalty.prox(Vectors.times(1e3, steep), ones);

      assertThat(penalty.conjugate(tight, origin))
          .isCloseTo(
              Vectors.dot(tight, Vectors.minus(x, origin)) - penalty.value(x), within(1e-10));
      assertThat(penalty.conjugate(steep, origin))
          .isFinite()
          .isGreaterThan(
              Vectors.dot(steep, Vectors.minus(far, origin)) - penalty.value(far) - 1e-9);
    }
  }

  /** The point of a prox step is the optimum of a quadratic plus h. */
  @ParameterizedTest
  @MethodSource("forms")
  void theTangentLiesBelowAndHasTheSameOptimum(PenaltyForm form) {
    for (int trial = 0; trial < 200; trial++) {
      Penalty penalty = draw(form);
      double[] point = vector(-1, 1);
      double[] ones = new double[point.length];
      Arrays.fill(ones, 1);
      double[] x = penalty.prox(point, ones);
      ElasticNet tangent = penalty.tangent(x, Vectors.minus(x, point));
      double[] other = feasible(penalty);

      assertThat(tangent.value(other)).isLessThan(penalty.value(other) + 1e-13);
      assertThat(tangent.value(x)).isCloseTo(penalty.value(x), within(1e-13));
      assertThat(tangent.prox(point, ones)).containsExactly(x, within(1e-12));
    }
  }

  @ParameterizedTest
  @MethodSource("forms")
  void aMajorantLiesAboveAndNearlyTouches(PenaltyForm form) {
    for (int trial = 0; trial < 200; trial++) {
      Penalty penalty = draw(form);
      double[] x = feasible(penalty);
      double[] other = feasible(penalty);

      penalty
          .majorant(x, 1e-3)
          .ifPresent(
              above -> {
                assertThat(above.value(other)).isGreaterThan(penalty.value(other) - 1e-12);
                assertThat(above.value(x) - penalty.value(x)).isBetween(-1e-12, 1e-3);
              });
    }
  }

  /** Two solvers that share no step must each lie within the other's gap. */
  @ParameterizedTest
  @MethodSource("forms")
  void bothSchedulesProveTheSameOptimum(PenaltyForm form) {
    Rows rows = Rows.random(random, 200, 8, 0.7, Rows::coin);
    PenaltySpec penalty =
        PenaltySpec.elasticNet(0.03, 1, PenaltySpec.Scaling.SAMPLE).withForm(form);
    ModelSpec spec = new ModelSpec(Family.of(new Logistic()), true, penalty, Bounds.NONE, null);
    LinearTrainer trainer = rows.inMemory(4, Labels.BINARY, true).trainer();
    SolverOptions printed = Specs.printed(SolverOptions.Method.PDG, 1e-6, 20_000, Options.NONE);

    Outcome adaptive = trainer.fit(spec, Specs.rpdg(1e-9, 60, 0), Monitor.NONE).outcome();
    Outcome paper = trainer.fit(spec, printed, Monitor.NONE).outcome();

    assertThat(List.of(adaptive.stopReason(), paper.stopReason())).containsOnly(StopReason.GAP);
    assertThat(paper.last().objective() - adaptive.last().objective())
        .isBetween(-adaptive.last().gap(), paper.last().gap());
  }

  /**
   * With orthonormal columns, the group lasso shortens the least-squares solution by its weight.
   */
  @Test
  void theGroupLassoHasItsClosedForm() {
    double[][] x = {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
    Rows rows =
        Rows.of(x, Arrays.stream(x).mapToDouble(row -> 7 + 3 * row[0] + 4 * row[1]).toArray());
    PenaltySpec penalty =
        PenaltySpec.elasticNet(Math.sqrt(0.5), 1, PenaltySpec.Scaling.NONE)
            .withForm(GroupLasso.form(new int[2]));
    ModelSpec spec = new ModelSpec(Family.of(new Squared()), true, penalty, Bounds.NONE, null);

    LinearFit fit =
        rows.inMemory(2, Labels.REAL, true).trainer().fit(spec, Specs.rpdg(1e-12), Monitor.NONE);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.coefficients().values()[0])
        .containsExactly(new double[] {2.4, 3.2}, within(1e-5));
  }
}
