package rpdg.linear.smooth;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.data.ColumnStatistics;
import rpdg.data.Partitions;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.linear.model.ModelSpec;
import rpdg.linear.model.Scales;
import rpdg.linear.model.Starts;
import rpdg.linear.strength.LikeliestStrengths;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.Penalty;
import rpdg.problem.penalty.SparseQuadratic;
import rpdg.solver.Candidate;
import rpdg.solver.Work;

/**
 * Estimates the strengths of a model's smooths. Each round reads a {@link WorkingModel} near the
 * optimum, finds the likeliest strengths for that on the driver, and moves the coefficients to suit
 * them. It reads no clock, so a resumed fit finds the same strengths again.
 */
public final class SmoothnessSearch {
  /** What a further round may be expected to gain in log-likelihood, after a step of Newton's. */
  private static final double SETTLED = 2e-4;

  /** The same after a rough fit, whose own error moves the strengths too. */
  private static final double ROUGHLY_SETTLED = 0.02;

  /** The tolerances of rough fits: of one that Newton's steps follow, and of any other at most. */
  private static final double OPENING = 1e-2;

  private static final double ROUGH = 1e-3;

  private static final int MOST_ROUNDS = 25;

  /** What a rough fit must leave of the budget: for a working model, and the last fit's start. */
  public static final int KEPT_PASSES = 3;

  /** The least with which a round begins. */
  private static final int ROUND_PASSES = KEPT_PASSES + 4;

  /** How far a starting model's strength may lie from the usual first one, as a factor. */
  private static final double WARM_RANGE = 1e6;

  /** A kink is spread over about the usual residual: this many times the mean loss. */
  private static final double BAND = 4;

  /** Fits a model at its blocks' present strengths, quickly and without a proof. */
  public interface RoughFit {
    Coefficients of(ModelSpec model, double tolerance);
  }

  /**
   * The result.
   *
   * @param model at the strengths that were found, with a start near its optimum
   * @param settled whether a further round would change nothing that matters
   * @param reached whether that start is the end of a short step of Newton's
   */
  public record ChosenSmoothness(
      ModelSpec model, List<SmoothFit> smooths, boolean settled, boolean reached) {}

  private final ModelSpec given;
  private final Partitions data;
  private final Work work;
  private final RoughFit rough;
  private final List<ParameterBlock> blocks;

  /** The problem without the smooths' penalties. */
  private final Coordinates bare;

  private final double weight;

  /** Whether a working model is the second-order one of the whole objective. */
  private final boolean newton;

  public SmoothnessSearch(
      ColumnStatistics table, Partitions data, ModelSpec model, Work work, RoughFit rough) {
    this.given = model;
    this.data = data;
    this.work = work;
    this.rough = rough;
    blocks = model.penalty().estimated();
    bare = new Coordinates(table, model.with(model.penalty().at(new double[blocks.size()])));
    weight = table.summary().weight();
    Family family = model.family();
    newton =
        WorkingModel.covers(bare)
            && !family.piecewiseLinear()
            && !family.positiveMargins()
            && family.estimable().isEmpty();
  }

  /** Takes the passes that the whole fit may use. */
  public ChosenSmoothness run(double maxPasses) {
    boolean quadratic = newton && given.family().quadratic() && bare.penalty().smooth();
    boolean affordable = work.passes() + ROUND_PASSES <= maxPasses;
    double[] strengths =
        firstStrengths(affordable && !given.family().piecewiseLinear() ? given.start() : null);
    if (!affordable) {
      return unknown(strengths, given.start());
    }
    WorkingModel working =
        quadratic || (newton && given.start() != null)
            ? read(bare.toModel(Starts.of(bare, null)[0]))
            : null;
    if (working == null || !working.finite()) {
      working = read(rough.of(at(strengths, given.start()), newton ? OPENING : tolerance()));
    }
    double before = 0;
    for (int round = 1; working.finite(); round++) {
      LikeliestStrengths found =
          LikeliestStrengths.of(working.parts(), working.noise, Vectors.times(weight, strengths));
      strengths = Vectors.times(1 / weight, found.strengths());
      double[] step = working.moved(found.points());
      boolean steps =
          newton
              && IntStream.range(0, step.length)
                  .allMatch(j -> bare.net().clamp(j, step[j]) == step[j]);

      double gain = found.gain();
      boolean settled = quadratic || settled(gain, before, steps ? SETTLED : ROUGHLY_SETTLED);
      if (settled || round == MOST_ROUNDS || work.passes() + ROUND_PASSES > maxPasses) {
        boolean reached = steps && settled;
        ModelSpec model = at(strengths, reached ? bare.toModel(step) : working.model());
        return new ChosenSmoothness(
            model, described(strengths, working.freedom(found)), settled, reached);
      }
      // The first round's gain comes from a guess, and says little of the rate.
      before = round == 1 ? Math.min(1, gain) : gain;
      working = next(working, steps ? step : null, at(strengths, working.model()));
    }
    return unknown(strengths, working.model());
  }

  private ChosenSmoothness unknown(double[] strengths, @Nullable Coefficients start) {
    return new ChosenSmoothness(at(strengths, start), described(strengths, null), false, false);
  }

  /** The gains fall about geometrically, until they are slight and only errors keep them up. */
  private static boolean settled(double gain, double before, double enough) {
    return gain <= enough
        || gain * gain <= enough * before
        || (before > 0 && before <= gain && gain <= 0.5);
  }

  /** Reads at the end of Newton's step if that lowers the objective, and else after a rough fit. */
  private WorkingModel next(WorkingModel working, double @Nullable [] step, ModelSpec model) {
    if (step != null) {
      WorkingModel there = read(bare.toModel(step));
      Penalty penalty = new Coordinates(bare.columns(), model).penalty();
      if (there.objective(penalty) <= working.objective(penalty) * (1 + Candidate.NOISE)) {
        return there;
      }
    }
    return read(rough.of(model, tolerance()));
  }

  /** An error that the noise of the rows dwarfs. At a kink that would take too many passes. */
  private double tolerance() {
    double rows = (double) bare.columns().summary().rows();
    return given.family().piecewiseLinear() ? ROUGH : Math.min(ROUGH, 10 / rows);
  }

  private ModelSpec at(double[] strengths, @Nullable Coefficients start) {
    return given.with(given.penalty().at(strengths)).from(start);
  }

  private List<SmoothFit> described(double[] strengths, double @Nullable [] freedom) {
    return IntStream.range(0, blocks.size())
        .mapToObj(
            k ->
                new SmoothFit(
                    blocks.get(k).name(), freedom == null ? null : freedom[k], strengths[k]))
        .toList();
  }

  /**
   * Strengths that balance each penalty's trace with its columns' curvature. A starting model, such
   * as the last on a path, tells those that it was fitted with: at its optimum a penalty's gradient
   * cancels the loss's.
   */
  private double[] firstStrengths(@Nullable Coefficients start) {
    try (LinearSum sum = sum(start)) {
      double curvature =
          given.family().piecewiseLinear()
              ? 1 / sum.scales().typicalLoss()
              : Scales.rowCurvature(bare);
      LossEvaluation loss = start == null ? null : sum.lossAt(Starts.from(bare, start));
      double[] strengths = new double[blocks.size()];
      for (int k = 0; k < strengths.length; k++) {
        SparseQuadratic roughness = bare.quadratic(blocks.get(k), 0);
        double variance =
            roughness.indices().distinct().mapToDouble(j -> sum.scales().variances()[j]).sum();
        double usual = curvature * variance > 0 ? curvature * variance / roughness.trace() : 1;
        double own =
            loss == null
                ? 0
                : -roughness
                        .indices()
                        .distinct()
                        .mapToDouble(j -> loss.gradient()[j] * loss.x()[j])
                        .sum()
                    / (2 * roughness.value(loss.x()));
        strengths[k] =
            own > 0 ? Math.max(usual / WARM_RANGE, Math.min(usual * WARM_RANGE, own)) : usual;
      }
      return strengths;
    }
  }

  private LinearSum sum(@Nullable Coefficients model) {
    LinearSum sum = new LinearSum(bare, data, 1, work);
    if (model != null && given.family().estimable().isPresent()) {
      sum.setLoss(given.family().fitted(model).loss().orElseThrow());
    }
    return sum;
  }

  /** A kink has no curvature to read, so it is smoothed over a band that holds many rows. */
  private WorkingModel read(Coefficients model) {
    double[] x = Starts.from(bare, model);
    try (LinearSum sum = sum(model)) {
      double typical = sum.scales().typicalLoss();
      if (given.family().kinked().isPresent()) {
        sum.smooth(typical);
        sum.smooth(
            Math.max(typical / WARM_RANGE, Math.min(typical, BAND * sum.lossAt(x).exactValue())));
      }
      return new WorkingModel(sum, x, model);
    }
  }
}
