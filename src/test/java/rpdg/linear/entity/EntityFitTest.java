package rpdg.linear.entity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.data.inference.Likelihood;
import rpdg.linalg.Vectors;
import rpdg.linear.EntityTrainer;
import rpdg.linear.LinearFit;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.ErrorRequest;
import rpdg.linear.inference.Estimates;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.loss.Estimable;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.NegativeBinomial;
import rpdg.problem.loss.Squared;
import rpdg.problem.loss.Tweedie;
import rpdg.solver.Monitor;
import rpdg.solver.Progress;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;

/** Expected values are from Newton's method on a dense matrix with a column for each entity. */
class EntityFitTest {
  private static final List<Loss> LOSSES = List.of(new Squared(), new Logistic(), new Tweedie(1));

  /**
   * The least value of the losses plus a diagonal ridge, and the log determinant of its Hessian.
   */
  private record Dense(double value, double logDeterminant) {
    static Dense minimise(
        List<double[]> rows, double[] labels, double[] offsets, Loss loss, double[] ridge) {
      RealMatrix design = MatrixUtils.createRealMatrix(rows.toArray(double[][]::new));
      RealVector x = new ArrayRealVector(ridge.length);
      for (int step = 0; ; step++) {
        double[] margins = design.operate(x).add(new ArrayRealVector(offsets)).toArray();
        RealVector gradient = x.ebeMultiply(new ArrayRealVector(ridge));
        double value = gradient.dotProduct(x) / 2;
        double[][] hessian = MatrixUtils.createRealDiagonalMatrix(ridge).getData();
        for (int i = 0; i < margins.length; i++) {
          double[] row = rows.get(i);
          value += loss.value(margins[i], labels[i]);
          gradient =
              gradient.combine(
                  1, loss.slope(margins[i], labels[i]), new ArrayRealVector(row, false));
          for (int j = 0; j < row.length; j++) {
            if (row[j] != 0) {
              Vectors.axpy(loss.curvature(margins[i], labels[i]) * row[j], row, hessian[j]);
            }
          }
        }
        LUDecomposition factor = new LUDecomposition(MatrixUtils.createRealMatrix(hessian), 0);
        RealVector move = factor.getSolver().solve(gradient);
        if (move.dotProduct(gradient) < 1e-13 || step == 200) {
          return new Dense(
              value,
              IntStream.range(0, ridge.length)
                  .mapToDouble(j -> Math.log(Math.abs(factor.getU().getEntry(j, j))))
                  .sum());
        }
        x = x.combine(1, -1 / Math.max(1, design.operate(move).getLInfNorm()), move);
      }
    }
  }

  private static double[] indicators(int[] entities, int[] sizes) {
    double[] row = new double[Arrays.stream(sizes).sum()];
    for (int term = 0, start = 0; term < sizes.length; start += sizes[term++]) {
      row[start + entities[term]] = 1;
    }
    return row;
  }

  private static LinearFit fit(
      Panel panel, EntityRole role, int local, double l2, double tolerance) {
    return panel
        .trainer(role, local)
        .fit(
            panel.model(0, l2),
            SolverOptions.of(SolverOptions.Method.PDG, tolerance),
            Monitor.NONE);
  }

  @Test
  void anAbsorbedFitIsWithinItsGapOfTheOptimum() {
    int leftOut = 0;
    for (int seed = 0; seed < 90; seed++) {
      RandomGenerator random = new Well19937c(seed);
      int[] sizes =
          IntStream.generate(() -> 2 + random.nextInt(30)).limit(1 + random.nextInt(3)).toArray();
      Panel panel =
          Panel.draw(
              random, LOSSES.get(seed % 3), 150 + random.nextInt(100), sizes, 1, 0.3, 0.5, -0.5);
      double l2 = random.nextBoolean() ? 0 : 0.01;
      double tolerance = Math.pow(10, -2 - random.nextInt(8));
      LinearFit fit =
          fit(panel, EntityRole.ABSORBED, random.nextInt(sizes.length + 1) - 1, l2, tolerance);
      assertThat(fit.outcome().stopReason().converged()).as("seed %d", seed).isTrue();

      int[] kept =
          IntStream.range(0, panel.labels().length)
              .filter(row -> !Double.isNaN(panel.margin(fit, row)))
              .toArray();
      leftOut += panel.labels().length - kept.length;
      List<double[]> rows =
          Arrays.stream(kept)
              .mapToObj(
                  row ->
                      ArrayUtils.addAll(
                          panel.features()[row], indicators(panel.entities()[row], sizes)))
              .toList();
      double[] ridge = new double[rows.get(0).length];
      Arrays.setAll(ridge, j -> (j < 3 ? l2 * kept.length : 0) + 1e-11);
      double best =
          Dense.minimise(
                      rows,
                      Vectors.gather(panel.labels(), kept),
                      new double[kept.length],
                      panel.loss(),
                      ridge)
                  .value
              / kept.length;
      double reported =
          Arrays.stream(kept)
                  .mapToDouble(
                      row -> panel.loss().value(panel.margin(fit, row), panel.labels()[row]))
                  .average()
                  .orElseThrow()
              + l2 / 2 * Math.pow(Vectors.norm(fit.coefficients().values()[0]), 2);
      Progress last = fit.outcome().last();
      assertThat(last.objective()).as("seed %d", seed).isCloseTo(reported, within(1e-12));
      assertThat(reported - best).as("seed %d", seed).isBetween(-1e-9, last.gap() + 1e-13);
      assertThat(last.gap()).isLessThanOrEqualTo(tolerance * reported * 1.001);
      // The first feature is constant in each entity of the first term.
      assertThat(fit.coefficients().get(0, 0)).isZero();
    }
    assertThat(leftOut).isPositive();
  }

  /**
   * Minus Laplace's log-likelihood at the coefficients, and the logarithms of the variances and of
   * theta.
   */
  private static double laplace(Panel panel, int[] sizes, double[] at) {
    Loss loss =
        panel.loss() instanceof Estimable own ? own.with(Math.exp(at[5]), false) : panel.loss();
    double[] offsets =
        Arrays.stream(panel.features())
            .mapToDouble(row -> at[0] + at[1] * row[0] + at[2] * row[1])
            .toArray();
    double[] ridge =
        IntStream.range(0, sizes[0] + sizes[1])
            .mapToDouble(j -> Math.exp(-at[j < sizes[0] ? 3 : 4]))
            .toArray();
    Dense mode =
        Dense.minimise(
            Arrays.stream(panel.entities()).map(row -> indicators(row, sizes)).toList(),
            panel.labels(),
            offsets,
            loss,
            ridge);
    double rest =
        loss instanceof Estimable own
            ? Arrays.stream(panel.labels()).map(own::leastLogLoss).sum()
            : 0;
    return mode.value + rest + (mode.logDeterminant + sizes[0] * at[3] + sizes[1] * at[4]) / 2;
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 1})
  void randomEffectsMaximiseLaplacesLikelihoodWhicheverTermIsLocal(int local) {
    for (Loss loss : List.of(new Logistic(), new Tweedie(1), new NegativeBinomial(1, true))) {
      int[] sizes = {30, 12};
      Panel panel = Panel.draw(new Well19937c(7), loss, 300, sizes, 1, 0.3, 0.5);
      LinearFit fit = fit(panel, EntityRole.RANDOM, local, 0, 1e-10);
      assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
      Coefficients model = fit.coefficients();
      double[] at = {
        model.intercepts()[0],
        model.get(0, 0),
        model.get(0, 1),
        Math.log(Panel.variance(fit, 0)),
        Math.log(Panel.variance(fit, 1)),
        Math.log(model.scale())
      };
      for (int j = 0; j < at.length; j++) {
        double[] nudge = new double[at.length];
        nudge[j] = 1e-3;
        double rise =
            laplace(panel, sizes, Vectors.plus(at, 1, nudge))
                - laplace(panel, sizes, Vectors.plus(at, -1, nudge));
        assertThat(rise / 2e-3).as("%s in %d", loss.name(), j).isCloseTo(0, within(2e-3));
      }
    }
  }

  @Test
  void aLassoAndBoundsMeetTheirConditionsBesideEffects() {
    Panel panel =
        Panel.draw(new Well19937c(3), new Squared(), 400, new int[] {40, 9}, 1, 0, 1, 0.02, -1);
    ModelSpec free = panel.model(0.1, 0);
    ModelSpec model =
        new ModelSpec(
            free.family(),
            true,
            free.penalty(),
            new Bounds(Bounds.Side.all(-0.5), Bounds.NONE.upper()),
            null);
    for (EntityRole role : List.of(EntityRole.RANDOM, EntityRole.ABSORBED)) {
      LinearFit fit =
          panel
              .trainer(role, 0)
              .fit(model, SolverOptions.of(SolverOptions.Method.PDG, 1e-8), Monitor.NONE);
      assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
      double slope =
          IntStream.range(0, 400)
              .mapToDouble(
                  row -> (panel.margin(fit, row) - panel.labels()[row]) * panel.features()[row][1])
              .average()
              .orElseThrow();
      assertThat(slope).isCloseTo(-0.1, within(1e-7));
      assertThat(fit.coefficients().get(0, 2)).isZero();
      assertThat(fit.coefficients().get(0, 3)).isEqualTo(-0.5);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"RANDOM", "ABSORBED"})
  void aFeatureThatSeparatesIsNamed(EntityRole role) {
    Panel panel =
        Panel.draw(new Well19937c(5), new Tweedie(1), 400, new int[] {20, 9}, 1, 0, 0.5, 0);
    for (int row = 0; row < 400; row++) {
      panel.features()[row][2] = panel.labels()[row] == 0 && row % 5 == 0 ? 1 : 0;
    }
    LinearFit fit = fit(panel, role, 0, 0, 1e-6);
    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.SEPARABLE);
    assertThat(fit.findings())
        .anyMatch(
            finding ->
                finding.text().contains("are separated") && finding.features().equals(List.of(2)));
    assertThat(fit.coefficients().get(0, 1)).isCloseTo(0.5, within(0.1));
  }

  @Test
  void labelsThatAreConstantInEachEntityAreRefused() {
    Panel panel = Panel.draw(new Well19937c(1), new Squared(), 200, new int[] {11}, 1, 0.3, 0.5);
    Arrays.setAll(panel.labels(), row -> Math.sqrt(panel.entities()[row][0]));
    assertThatThrownBy(() -> fit(panel, EntityRole.RANDOM, 0, 0, 1e-6))
        .hasMessageContaining("no noise");
  }

  /** The first feature compares entities, of which least squares has only twelve. */
  @Test
  void intervalsOfMixedModelsCover() {
    int trials = 1000;
    for (Loss loss : LOSSES) {
      int[] covered = new int[2];
      double[] slopes = {0.3, 0.5};
      int[] sizes = {loss instanceof Squared ? 12 : 80, 8};
      RandomGenerator random = new Well19937c(11);
      for (int trial = 0; trial < trials; trial++) {
        Panel panel = Panel.draw(random, loss, 8 * sizes[0], sizes, 0.6, slopes);
        EntityTrainer trainer = panel.trainer(EntityRole.RANDOM, 0);
        LinearFit fit =
            trainer.fit(
                panel.model(0, 0), SolverOptions.of(SolverOptions.Method.PDG, 1e-4), Monitor.NONE);
        assertThat(fit.outcome().stopReason())
            .as("%s, trial %d", loss.name(), trial)
            .isEqualTo(StopReason.GAP);
        ErrorRequest request =
            new ErrorRequest(
                panel.model(0, 0),
                Bounds.NONE,
                Likelihood.of(Family.of(loss)).orElseThrow(),
                ErrorKind.MODEL);
        Estimates found =
            new RandomErrors(trainer.data(), trainer.optimum(fit)).of(request, fit.coefficients());
        for (int j = 0; j < slopes.length; j++) {
          double wald = Math.pow(found.coefficient(j) - slopes[j], 2) / found.covariance(j, j);
          covered[j] += found.tails(j).beyond(wald, 1) > 0.05 ? 1 : 0;
        }
      }
      assertThat(Arrays.stream(covered))
          .as(loss.name())
          .allMatch(count -> count >= 930 && count <= 970);
    }
  }
}
