package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.TweedieDistribution;
import rpdg.problem.loss.Deviances;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.Losses;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.GroupLasso;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.Progress;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

class GroupLassoTest {
  private static final SolverOptions USUAL = Specs.rpdg(SolverOptions.SMOOTH_TOLERANCE);
  private static final int[] GROUPS = {0, 1, 2, 0, 2, 2, 3, 3, 3};
  private static final Rows VISITS = Rows.csv("randhie.csv", 0);

  private static Rows rows(boolean classes) {
    double[] labels =
        Arrays.stream(VISITS.y(), 0, 2000).map(y -> classes ? Math.signum(y) : y).toArray();
    return Rows.of(Arrays.copyOf(VISITS.x(), labels.length), labels);
  }

  private static ModelSpec model(String loss, double strength, String setting) {
    PenaltySpec penalty =
        new PenaltySpec(
                strength,
                0,
                setting.equals("raw") ? PenaltySpec.Scaling.NONE : PenaltySpec.Scaling.SAMPLE,
                setting.equals("free")
                    ? Arrays.stream(GROUPS).mapToDouble(Integer::signum).toArray()
                    : null,
                null)
            .withForm(GroupLasso.form(GROUPS));
    Bounds positive = new Bounds(Bounds.Side.all(0), Bounds.NONE.upper());
    Family family = Losses.named(loss).with(LossParameter::byDefault).family();
    return new ModelSpec(
        family, true, penalty, setting.equals("positive") ? positive : Bounds.NONE, null);
  }

  private static LinearTrainer trainer(Rows rows, ModelSpec model) {
    return rows.inMemory(2, model.family().labels(), true).trainer();
  }

  private static long nonZero(LinearFit fit) {
    return Arrays.stream(fit.coefficients().values()[0]).filter(value -> value != 0).count();
  }

  /** The optima are skglm's, from tests-data/group_optima.py. */
  @ParameterizedTest
  @CsvSource({
    "squared, 0.3, standardized, 12.340573989364, 8",
    "squared, 0.3, raw, 12.212564547746, 5",
    "squared, 0.3, positive, 12.348943392743, 5",
    "squared, 0.3, free, 12.215966701780, 8",
    "squared, 0.01, standardized, 11.445648251540, 9",
    "squared, 0.01, raw, 11.508608151976, 9",
    "squared, 0.01, positive, 11.649460175629, 5",
    "squared, 0.01, free, 11.434951620431, 9",
    "logistic, 0.02, standardized, 0.564638617957, 4",
    "logistic, 0.02, raw, 0.560340119175, 5",
    "logistic, 0.02, positive, 0.565091736041, 3",
    "logistic, 0.02, free, 0.563134713301, 6",
    "logistic, 0.001, standardized, 0.546976095678, 9",
    "logistic, 0.001, raw, 0.547764011977, 9",
    "logistic, 0.001, positive, 0.556300505893, 3",
    "logistic, 0.001, free, 0.546421928615, 9",
  })
  void provesTheOptimumOfSkglm(
      String loss, double strength, String setting, double optimum, long nonZero) {
    ModelSpec model = model(loss, strength, setting);
    LinearFit fit = trainer(rows(loss.equals("logistic")), model).fit(model, USUAL, Monitor.NONE);
    Progress last = fit.outcome().last();

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(last.objective()).isCloseTo(optimum, within(1e-6 * Math.min(1, optimum)));
    assertThat(fit.outcome().trace())
        .noneMatch(stage -> stage.objective() - stage.gap() > optimum + 1e-12);
    assertThat(nonZero(fit)).isEqualTo(nonZero);
  }

  @ParameterizedTest
  @CsvSource({
    "poisson, standardized",
    "poisson, free",
    "negative-binomial, raw",
    "squared, positive"
  })
  void aPathBeginsAtTheLeastPenaltyThatDropsEveryGroup(String loss, String setting) {
    LinearTrainer trainer = trainer(rows(false), model(loss, 1, setting));
    double first = trainer.zeroingL1(model(loss, 1, setting), USUAL, Monitor.NONE);
    SolverOptions tight = Specs.rpdg(1e-10);
    long free = setting.equals("free") ? 2 : 0;

    assertThat(nonZero(trainer.fit(model(loss, 1.001 * first, setting), tight, Monitor.NONE)))
        .isEqualTo(free);
    assertThat(nonZero(trainer.fit(model(loss, 0.999 * first, setting), tight, Monitor.NONE)))
        .isGreaterThan(free);
  }

  @Test
  void namesSeparationAmongTheUnpenalisedFeatures() {
    Rows rows = Rows.random(new Random(3), 200, GROUPS.length, 1, Rows::coin);
    for (int i = 0; i < rows.size(); i++) {
      rows.x()[i][3] = i < 10 ? rows.y()[i] : 0;
    }
    ModelSpec model = model("logistic", 0.01, "free");
    LinearFit fit = trainer(rows, model).fit(model, USUAL, Monitor.NONE);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.SEPARABLE);
    assertThat(fit.warnings()).singleElement().asString().contains("feature 3");
  }

  private static LinearFit fitCountsByIdentity(
      Rows rows, int[] groups, double strength, boolean intercept) {
    Family family =
        Family.of(Deviances.of(new Glm(TweedieDistribution.POISSON, PowerLink.IDENTITY)));
    PenaltySpec penalty =
        new PenaltySpec(strength, 0, PenaltySpec.Scaling.NONE, null, null)
            .withForm(GroupLasso.form(groups));
    return rows.inMemory(2, family.labels(), intercept)
        .trainer()
        .fit(new ModelSpec(family, intercept, penalty, Bounds.NONE, null), USUAL, Monitor.NONE);
  }

  /**
   * The first level has only zero counts, so its coefficient cancels the offset of 1. The second's
   * is then the root of one equation. The third has the offset's mean, and a group of its own.
   */
  @Test
  void followsTheEdgeOfALinkToItsOptimum() {
    Rows rows = Rows.of(new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, new double[] {0, 5, 1.1});
    Arrays.fill(rows.offsets(), 1);
    double second =
        new BrentSolver(1e-12)
            .solve(
                99, b -> (1 - 5 / (1 + b)) / 3 + 0.1 * Math.sqrt(2) * b / Math.hypot(1, b), 0, 4);

    LinearFit fit = fitCountsByIdentity(rows, new int[] {0, 0, 1}, 0.1, false);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.coefficients().get(0, 0)).isCloseTo(-1, within(1e-5));
    assertThat(fit.coefficients().get(0, 1)).isCloseTo(second, within(1e-2));
    assertThat(fit.coefficients().get(0, 2)).isZero();
  }

  @Test
  void provesFitsWhoseZeroCountsPullThemOntoTheEdge() {
    for (int seed = 0; seed < Integer.getInteger("rpdg.seeds", 10); seed++) {
      Random random = new Random(seed);
      Rows rows = Rows.random(random, 40 + random.nextInt(200), GROUPS.length, 1, Rows::coin);
      for (int i = 0; i < rows.size(); i++) {
        Arrays.fill(rows.x()[i], 6, 9, 0);
        rows.x()[i][6 + i % 3] = 1;
        rows.y()[i] = random.nextInt(1 + (int) Math.max(0, 2 + 2 * rows.x()[i][0] - i % 3));
      }
      LinearFit fit = fitCountsByIdentity(rows, GROUPS, Math.pow(10, -1 - seed % 4), true);
      assertThat(fit.outcome().stopReason()).as("seed %d", seed).isEqualTo(StopReason.GAP);
    }
  }

  /** The penalty decides between a column and its copy within a group. */
  @Test
  void isSilentOnRelationsWithinAGroup() {
    Rows rows = Rows.random(new Random(4), 200, GROUPS.length, 1, Rows::coin);
    Arrays.stream(rows.x()).forEach(row -> row[7] = row[6]);
    ModelSpec model = model("logistic", 0.001, "free");
    LinearFit fit = trainer(rows, model).fit(model, USUAL, Monitor.NONE);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.coefficients().get(0, 7)).isCloseTo(fit.coefficients().get(0, 6), within(1e-6));
    assertThat(fit.warnings()).isEmpty();
  }

  /**
   * Each level has two rows, on which a free feature is 1 and -1. So the two are orthogonal, and
   * the penalty shortens the vector of the levels' means by its strength times levels^1.5.
   */
  @Test
  void checksAnEstimateWhereFreeFeaturesLeaveAWideFitWithoutAProof() {
    int levels = 2100;
    double[][] x = new double[2 * levels][levels + 1];
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      x[i][i / 2] = 1;
      x[i][levels] = 1 - 2 * (i % 2);
      y[i] = (i / 2 % 2 == 0 ? 1 : -1) + 3 * x[i][levels];
    }
    int[] groups = new int[levels + 1];
    double[] factors = new double[levels + 1];
    Arrays.fill(factors, 0, levels, 1);
    groups[levels] = 1;
    PenaltySpec penalty =
        new PenaltySpec(0.25 / levels, 0, PenaltySpec.Scaling.NONE, factors, null)
            .withForm(GroupLasso.form(groups));
    ModelSpec model = new ModelSpec(Family.of(new Squared()), true, penalty, Bounds.NONE, null);
    LinearFit fit = trainer(Rows.of(x, y), model).fit(model, USUAL, Monitor.NONE);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.ESTIMATE);
    assertThat(fit.outcome().last().gap()).isNaN();
    assertThat(fit.coefficients().get(0, 0)).isCloseTo(0.75, within(1e-6));
    assertThat(fit.coefficients().get(0, levels)).isCloseTo(3, within(1e-6));
  }

  static Iterable<String> losses() {
    return Losses.names().stream().filter(name -> !name.equals("gamma")).toList();
  }

  @ParameterizedTest
  @MethodSource("losses")
  void everyLossHasAProofWithUnpenalisedFeaturesOrWithout(String loss) {
    for (String setting : new String[] {"standardized", "free"}) {
      ModelSpec model = model(loss, 0.02, setting);
      boolean classes = model.family().labels().ofClasses();
      Rows rows =
          Rows.random(
              new Random(5),
              150,
              GROUPS.length,
              0.8,
              (random, z) ->
                  classes
                      ? Rows.coin(random, z / 2)
                      : Math.rint(Math.exp(Rows.noisy(random, z / 2))));
      SolverOptions options =
          model.family().kinked().isPresent() ? Specs.rpdg(SolverOptions.KINKED_TOLERANCE) : USUAL;

      assertThat(trainer(rows, model).fit(model, options, Monitor.NONE).outcome().stopReason())
          .as(setting)
          .isEqualTo(StopReason.GAP);
    }
  }
}
