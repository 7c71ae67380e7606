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
import rpdg.solver.Work;

/**
 * Estimates the strengths of a model's smooths. Each round reads a {@link WorkingModel} near the
 * optimum, finds the likeliest strengths for that on the driver, and moves the coefficients to suit
 * them. It reads no clock, so a resumed fit finds the same strengths again.
 */
public final class SmoothnessSearch {
  /** A round whose strengths had no more than this to gain in log-likelihood is the last. */
  private static final double SETTLED = 0.02;

  private static final int MOST_ROUNDS = 25;

  /** How far a starting model's strength may lie from the usual first one, as a factor. */
  private static final double WARM_RANGE = 1e6;

  /** A kink is spread over about the usual residual: this many times the mean loss. */
  private static final double BAND = 4;

  /** Fits a model at its blocks' present strengths, quickly and without a proof. */
  public interface RoughFit {
    Coefficients of(ModelSpec model);
  }

  /**
   * The result.
   *
   * @param model at the strengths that were found, with a start near its optimum
   * @param settled whether a further round would change nothing that matters
   */
  public record Smoothness(ModelSpec model, List<SmoothFit> smooths, boolean settled) {}

  private final ModelSpec given;
  private final Partitions data;
  private final Work work;
  private final RoughFit rough;
  private final List<ParameterBlock> blocks;

  /** The problem without the smooths' penalties. */
  private final Coordinates bare;

  public SmoothnessSearch(
      ColumnStatistics table, Partitions data, ModelSpec model, Work work, RoughFit rough) {
    this.given = model;
    this.data = data;
    this.work = work;
    this.rough = rough;
    blocks = model.penalty().estimated();
    bare = new Coordinates(table, model.with(model.penalty().at(new double[blocks.size()])));
  }

  /** Takes the passes that the fit may have used when a round begins, unless it is the first. */
  public Smoothness run(double maxPasses) {
    double weight = bare.columns().summary().weight();
    Family family = given.family();
    boolean newton =
        WorkingModel.covers(bare) && !family.piecewiseLinear() && family.estimable().isEmpty();
    boolean quadratic = newton && family.quadratic() && bare.penalty().smooth();
    double[] strengths = firstStrengths();
    Coefficients model =
        quadratic ? bare.toModel(Starts.of(bare, null)[0]) : rough.of(at(strengths, given.start()));
    WorkingModel working = read(model);
    for (int round = 1; ; round++) {
      if (!Double.isFinite(working.loss() + working.noise.deviance())) {
        return new Smoothness(
            at(strengths, model), described(strengths, new double[blocks.size()]), false);
      }
      LikeliestStrengths found =
          LikeliestStrengths.of(working.parts(), working.noise, Vectors.times(weight, strengths));
      strengths = Vectors.times(1 / weight, found.strengths());
      double[] step = working.moved(found.points());
      boolean steps =
          newton
              && IntStream.range(0, step.length)
                  .allMatch(j -> bare.net().clamp(j, step[j]) == step[j]);
      boolean settled = quadratic || found.gain() <= SETTLED;
      if (settled || round == MOST_ROUNDS || work.passes() >= maxPasses) {
        // A step that no read has checked is safe only if it is the optimum's, or a short one.
        Coefficients start = steps && settled ? bare.toModel(step) : model;
        return new Smoothness(
            at(strengths, start), described(strengths, working.freedom(found)), settled);
      }
      WorkingModel next = steps ? read(bare.toModel(step)) : null;
      Penalty penalty = new Coordinates(bare.columns(), at(strengths, null)).penalty();
      if (next != null
          && next.loss() + penalty.value(step) <= working.loss() + penalty.value(working.point())) {
        model = bare.toModel(step);
        working = next;
      } else {
        model = rough.of(at(strengths, model));
        working = read(model);
      }
    }
  }

  private ModelSpec at(double[] strengths, @Nullable Coefficients start) {
    return given.with(given.penalty().at(strengths)).from(start);
  }

  private List<SmoothFit> described(double[] strengths, double[] freedom) {
    return IntStream.range(0, blocks.size())
        .mapToObj(k -> new SmoothFit(blocks.get(k).name(), freedom[k], strengths[k]))
        .toList();
  }

  /**
   * Strengths that balance each penalty's trace with its columns' curvature. A starting model, such
   * as the last on a path, tells those that it was fitted with: at its optimum a penalty's gradient
   * cancels the loss's.
   */
  private double[] firstStrengths() {
    Coefficients start = given.family().piecewiseLinear() ? null : given.start();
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
      return new WorkingModel(sum, x);
    }
  }
}
