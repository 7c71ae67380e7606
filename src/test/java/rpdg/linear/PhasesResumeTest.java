package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.TweedieDistribution;
import rpdg.problem.loss.Deviances;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.NegativeBinomial;
import rpdg.problem.penalty.GroupLasso;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** A fit that resumes in any of its phases ends on the bits of one that never stopped. */
class PhasesResumeTest {
  private static void assertResumes(Rows rows, ModelSpec spec, String savedInSomeStage) {
    Function<Monitor, LinearFit> fit =
        monitor ->
            rows.inMemory(2, spec.family().labels(), spec.intercept())
                .trainer()
                .fit(spec, Specs.rpdg(1e-6), monitor);
    List<Checkpoint> saved = new ArrayList<>();
    LinearFit whole = fit.apply(AdaptiveScheduleTest.keeper(saved));

    assertThat(whole.outcome().stopReason().converged()).isTrue();
    assertThat(
            saved.stream()
                .flatMap(each -> each.state().keySet().stream())
                .anyMatch(savedInSomeStage::equals))
        .isTrue();
    for (int stage = saved.size() - 1; stage >= 0; stage -= 1 + (saved.size() - stage) / 8) {
      LinearFit resumed = fit.apply(AdaptiveScheduleTest.resumer(saved.get(stage)));
      assertThat(resumed.coefficients()).usingRecursiveComparison().isEqualTo(whole.coefficients());
      assertThat(resumed.outcome().last().passes()).isEqualTo(whole.outcome().last().passes());
      assertThat(resumed.findings()).isEqualTo(whole.findings());
    }
  }

  @Test
  void whileALossParameterIsEstimated() {
    Rows rows =
        Rows.random(
            new Random(1),
            200,
            3,
            1,
            (random, margin) -> Math.floor(Math.exp(margin + random.nextGaussian())));
    assertResumes(
        rows,
        Specs.model(NegativeBinomial.of(LossParameter.ESTIMATE), 0, 0),
        "schedule.parameter.parameter");
  }

  @Test
  void whileAGroupLassoFollowsTheEdgeOfItsLink() {
    Rows rows = Rows.of(new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, new double[] {0, 5, 1.1});
    Arrays.fill(rows.offsets(), 1);
    Family family =
        Family.of(Deviances.of(new Glm(TweedieDistribution.POISSON, PowerLink.IDENTITY)));
    PenaltySpec penalty =
        PenaltySpec.elasticNet(0.1, 1, PenaltySpec.Scaling.NONE)
            .withForm(GroupLasso.form(new int[] {0, 0, 1}));
    assertResumes(
        rows, new ModelSpec(family, false, penalty, Bounds.NONE, null), "schedule.majorising.gain");
  }

  @Test
  void whileTheExactCurvatureSettlesAFarRow() {
    Rows rows = Rows.random(new Random(5), 60, 2, 1, Rows::coin);
    rows.x()[0][0] = 1e12;
    assertResumes(rows, Specs.model(new Logistic(), 0, 0), "schedule.exact.loop.curvature.hessian");
  }
}
