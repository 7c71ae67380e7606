package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rpdg.linalg.Vectors;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.glm.BinomialDistribution;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.TweedieDistribution;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.testing.Families;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/**
 * No verdict claims more than is true, under any family and link. The optimum is planted: each
 * point has two rows whose labels average to a model's mean, and a deviance is least where the mean
 * is the labels' average. {@code -Drpdg.cases=10000} runs the full set.
 */
class FamilyVerdictPropertyTest {
  private static final double TOLERANCE = SolverOptions.SMOOTH_TOLERANCE;
  private static final double SCORING = 1e-11;
  private static final int WIDTH = 3;

  private static final List<LossChoice> LOSSES =
      Families.all()
          .filter(r -> r.theta() == 0)
          .map(Families.ByR::loss)
          .filter(loss -> loss.labels() != Labels.REAL)
          .distinct()
          .toList();

  private enum Twist {
    NONE,
    NO_INTERCEPT,
    OFFSETS,
    LABEL_SCALE,
    COLUMN_SCALE,
    FAR_FROM_ZERO,
    NEAR_EQUAL,
    HEAVY_ROW,
    FAR_VALUE,
    ZERO_LEVEL
  }

  private record Judged(String name, boolean convex, boolean converged, boolean honest) {}

  @Test
  void noConvergedFitOfAConvexPairIsOffAndNoOtherClaimsAGap() {
    int cases = Integer.getInteger("rpdg.cases", 500);
    List<Judged> all =
        IntStream.range(0, cases).mapToObj(seed -> new Planted(seed).judge()).toList();
    List<Judged> convex = all.stream().filter(Judged::convex).toList();
    List<Judged> others = all.stream().filter(each -> !each.convex).toList();

    assertThat(all.stream().filter(each -> !each.honest).map(Judged::name)).isEmpty();
    assertThat(convex.stream().filter(each -> !each.converged).map(Judged::name))
        .hasSizeLessThanOrEqualTo(convex.size() / 1000);
    assertThat(others.stream().filter(each -> !each.converged).map(Judged::name))
        .hasSizeLessThanOrEqualTo(others.size() / 15);
  }

  private static final class Planted {
    private final Random random;
    private final int seed;
    private final Family family;
    private final Glm glm;
    private final Twist twist;
    private final Rows rows;
    private final List<Double> means = new ArrayList<>();

    Planted(int seed) {
      this.seed = seed;
      random = new Random(new SplittableRandom(seed).nextLong());
      family = LOSSES.get(seed % LOSSES.size()).family();
      glm = family.loss().orElseThrow().glm().orElseThrow();
      twist = List.of(Twist.values()).get(random.nextInt(Twist.values().length));
      int size = 2 * random.nextInt(8, 30);
      rows = Rows.of(new double[size][], new double[size]);
      plant();
    }

    private double power(int least, int most) {
      return Math.scalb(1.0, random.nextInt(least, most + 1));
    }

    /** On a grid, so that the twists' sums are exact. */
    private double draw(double from, double to) {
      return Math.rint(64 * random.nextDouble(from, to)) / 64;
    }

    private void plant() {
      boolean shares = glm.distribution() instanceof BinomialDistribution;
      boolean powers = glm.link() instanceof PowerLink by && by.power() != 0;
      boolean scaled =
          twist == Twist.LABEL_SCALE && glm.distribution() instanceof TweedieDistribution;
      double labelScale = scaled ? power(-60, 60) : 1;
      double[] truth = {draw(0.2, 1), draw(0, 1), draw(0, 1)};
      double intercept = twist == Twist.NO_INTERCEPT ? 0 : powers ? draw(0, 1) : draw(-3, -1);
      double shift = twist == Twist.FAR_FROM_ZERO ? power(10, 26) : 0;
      double nearness = power(-26, -12);
      double[] scales = {1, 1, 1};
      Arrays.setAll(scales, j -> twist == Twist.COLUMN_SCALE ? power(-100, 100) : 1);
      for (int i = 0; i < rows.size(); i += 2) {
        double[] x = {draw(0.1, 1.5), draw(0, 1), draw(0, 1) < 0.3 ? 1 : 0};
        x[0] *= twist == Twist.FAR_VALUE && i == 0 && powers ? power(8, 24) : 1;
        double offset = twist == Twist.OFFSETS ? draw(powers ? 0 : -1, powers ? 30 : 0.5) : 0;
        boolean zero =
            twist == Twist.ZERO_LEVEL && family.labels().accepts(0) && x[2] == 1 && i > 0;
        x[2] = twist == Twist.ZERO_LEVEL && !zero ? 0 : x[2];
        double margin = intercept + offset + Vectors.dot(truth, x);
        if (zero && powers) {
          // The edge is at one margin, which these rows must share.
          x[0] = 1;
          x[1] = 0;
        }
        double mean = zero ? 0 : labelScale * glm.link().mean(margin);
        double spread = random.nextDouble(0, 0.9) * (shares ? Math.min(mean, 1 - mean) : mean);
        x[1] = twist == Twist.NEAR_EQUAL ? x[0] + nearness * x[1] : x[1];
        x[0] += shift;
        Arrays.setAll(x, j -> x[j] * scales[j]);
        double weight = twist == Twist.HEAVY_ROW && i == 0 ? power(10, 30) : draw(0.5, 2);
        for (int row = i; row < i + 2; row++) {
          rows.x()[row] = x;
          rows.y()[row] = row == i ? mean - spread : mean + spread;
          rows.weights()[row] = weight;
          rows.offsets()[row] = offset;
          means.add(mean);
        }
      }
    }

    Judged judge() {
      boolean intercept = twist != Twist.NO_INTERCEPT;
      // A penalty far below the tolerance leaves the optimum, but brings in the ordinary gap.
      double strength = twist == Twist.NONE && random.nextBoolean() ? 1e-14 : 0;
      PenaltySpec penalty = PenaltySpec.elasticNet(strength, 0, PenaltySpec.Scaling.SAMPLE);
      LinearFit fit =
          rows.inMemory(1 + seed % 3, family.labels(), intercept)
              .trainer()
              .fit(
                  new ModelSpec(family, intercept, penalty, Bounds.NONE, null),
                  Specs.rpdg(TOLERANCE),
                  Monitor.NONE);
      double objective = objective(i -> mean(margin(fit.coefficients(), i)));
      double error = objective - objective(means::get) - SCORING * objective;
      double gap = fit.outcome().last().gap();
      boolean converged = fit.outcome().stopReason().converged();
      boolean near = error <= TOLERANCE * objective;
      String name =
          "%d: %s, %s, %s after %.0f passes, error %.2g, gap %.2g"
              .formatted(
                  seed,
                  glm.describe(),
                  twist,
                  fit.outcome().stopReason(),
                  fit.outcome().last().passes(),
                  error / objective,
                  gap / objective);
      return glm.convex()
          ? new Judged(name, true, converged, !(error > gap) && (near || !converged))
          : new Judged(
              name,
              false,
              converged && near,
              Double.isNaN(gap) && (near || !converged || inValley(fit.coefficients())));
    }

    /**
     * Whether a model is a local optimum, as far as short moves show: towards the planted means and
     * away, and along each column. A fit that is not convex may converge on one, and nowhere else.
     */
    private boolean inValley(Coefficients model) {
      double[] margins =
          IntStream.range(0, rows.size()).mapToDouble(i -> margin(model, i)).toArray();
      List<IntToDoubleFunction> moves = new ArrayList<>();
      moves.add(i -> glm.link().margin(means.get(i)) - margins[i]);
      IntStream.range(0, WIDTH).forEach(j -> moves.add(i -> model.get(0, j) * rows.x()[i][j]));
      double least = (1 - TOLERANCE) * objective(i -> mean(margins[i]));
      return moves.stream()
          .noneMatch(
              move ->
                  DoubleStream.of(-1e-3, 1e-3, -1e-5, 1e-5)
                      .anyMatch(
                          length ->
                              objective(i -> mean(margins[i] + length * move.applyAsDouble(i)))
                                  < least));
    }

    private double margin(Coefficients model, int row) {
      BigDecimal margin =
          new BigDecimal(model.intercepts()[0]).add(new BigDecimal(rows.offsets()[row]));
      for (int j = 0; j < WIDTH; j++) {
        margin =
            margin.add(new BigDecimal(model.get(0, j)).multiply(new BigDecimal(rows.x()[row][j])));
      }
      return margin.doubleValue();
    }

    private double mean(double margin) {
      return family.positiveMargins() && margin < 0 ? Double.NaN : glm.link().mean(margin);
    }

    private double objective(IntToDoubleFunction mean) {
      return IntStream.range(0, rows.size())
              .mapToDouble(
                  i ->
                      rows.weights()[i]
                          * glm.distribution().deviance(rows.y()[i], mean.applyAsDouble(i)))
              .sum()
          / Arrays.stream(rows.weights()).sum()
          / 2;
    }
  }
}
