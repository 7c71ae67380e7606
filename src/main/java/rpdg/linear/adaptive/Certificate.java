package rpdg.linear.adaptive;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Anchor;
import rpdg.linear.model.Cut;
import rpdg.problem.Shape;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.State;

/**
 * The best proven lower bound on the optimum. Each bound is the value of a feasible dual point: the
 * minimum of the penalty plus a minorant of the loss.
 *
 * <p>That minimum is finite only if the minorant is flat along free intercepts, and no steeper than
 * an L1 term that stands alone. The second is had by scaling. The first takes either a mean of two
 * anchors whose slopes differ in sign, which is free, or a pass that balances the rows' slopes.
 */
public final class Certificate {
  private static final double[] ENDS = {1, 0};
  private static final double[] NEAR_ONE = {1, 1 - 1e-4, 1 - 1e-2, 0};

  /** Taken off each bound for rounding, as a share of the terms that were added up. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  private final StagedProblem problem;
  private final ElasticNet regulariser;
  private final Shape shape;
  private final boolean freeIntercepts;
  private final boolean exists;

  /** The places that only an L1 term confines. */
  private final int[] l1Only;

  private double bound;
  private @Nullable Cut rising;
  private @Nullable Cut falling;

  public Certificate(StagedProblem problem, ElasticNet regulariser) {
    this.problem = problem;
    this.regulariser = regulariser;
    this.shape = problem.shape();
    this.freeIntercepts =
        shape.intercept()
            && IntStream.range(0, shape.outputs()).allMatch(k -> unbounded(k * shape.stride()));
    this.exists =
        IntStream.range(0, shape.scalePlace())
            .allMatch(
                j -> regulariser.confines(j) || (ignoresIntercepts() && j % shape.stride() == 0));
    this.l1Only =
        IntStream.range(0, shape.scalePlace())
            .filter(j -> regulariser.l2()[j] == 0 && regulariser.l1()[j] > 0)
            .toArray();
    // No loss and no penalty is negative.
    this.bound = regulariser.constant();
  }

  private boolean unbounded(int j) {
    return Double.isInfinite(regulariser.lower()[j]) && Double.isInfinite(regulariser.upper()[j]);
  }

  private boolean ignoresIntercepts() {
    return freeIntercepts || !shape.intercept();
  }

  /** Whether the problem has a finite gap: every coefficient is penalised or boxed. */
  public boolean exists() {
    return exists;
  }

  /** A bound on the objective less the optimum; NaN where none exists. */
  public double gap(double objective) {
    return exists ? Math.max(objective - bound, ROUNDING * objective) : Double.NaN;
  }

  /** Takes what an anchor proves at no cost. */
  public void observe(Anchor anchor) {
    if (!exists || (freeIntercepts && shape.outputs() > 1)) {
      return;
    }
    Cut cut = cutOf(anchor, 0);
    if (!freeIntercepts || cut.gradient()[0] == 0) {
      raise(cut);
      return;
    }
    boolean rises = cut.gradient()[0] > 0;
    Cut opposite = rises ? falling : rising;
    rising = rises ? cut : rising;
    falling = rises ? falling : cut;
    if (opposite != null) {
      raise(flatMean(cut, opposite));
    }
  }

  /** The gap that {@link #prove} can be hoped to give at this anchor. It is no bound. */
  public double promise(Anchor anchor, double objective) {
    boolean linear = shape.scale() || problem.family().kinked().isPresent();
    return objective - minimum(cutOf(anchor, linear ? 0 : anchor.value()));
  }

  /** Spends a pass on the best dual point that the anchor leads to. */
  public void prove(Anchor anchor) {
    raise(problem.cut(anchor, freeIntercepts, l1Only.length > 0 ? NEAR_ONE : ENDS));
  }

  private static Cut cutOf(Anchor anchor, double supportAtZero) {
    double[] supports = {anchor.exactValue() - anchor.slack(), supportAtZero};
    return new Cut(anchor.x(), anchor.gradient(), ENDS, supports);
  }

  private static Cut flatMean(Cut cut, Cut other) {
    double share = cut.gradient()[0] / (cut.gradient()[0] - other.gradient()[0]);
    double otherSupport =
        other.supports()[0] + Vectors.dot(other.gradient(), Vectors.minus(cut.x(), other.x()));
    double[] supports = {(1 - share) * cut.supports()[0] + share * otherSupport, 0};
    return new Cut(
        cut.x(), Vectors.between(cut.gradient(), other.gradient(), share), ENDS, supports);
  }

  private void raise(Cut cut) {
    double candidate = minimum(cut);
    if (candidate > bound && Double.isFinite(candidate)) {
      bound = candidate;
    }
  }

  /** The minimum of the cut plus the penalty, over all but the free intercepts. */
  private double minimum(Cut cut) {
    double[] x = cut.x();
    double[] gradient = cut.gradient();
    double level = feasibleLevel(gradient);
    double sum = shape.scale() ? -level * gradient[x.length - 1] * x[x.length - 1] : 0;
    double size = 0;
    for (int start = 0; start < shape.scalePlace(); start += shape.stride()) {
      for (int j = start + (ignoresIntercepts() ? 1 : 0); j < start + shape.stride(); j++) {
        double slope = level * gradient[j];
        double best = regulariser.minimiser(j, slope);
        double term = slope * (best - x[j]) + regulariser.value(j, best);
        sum += term;
        size += Math.abs(term);
      }
    }
    double support = cut.support(level);
    return support + sum + regulariser.constant() - ROUNDING * (size + Math.abs(support));
  }

  /** The greatest level, up to 1, at which the minimum is finite. */
  private double feasibleLevel(double[] gradient) {
    double level = 1;
    for (int j : l1Only) {
      double escape = gradient[j] > 0 ? regulariser.lower()[j] : regulariser.upper()[j];
      if (Double.isInfinite(escape) && level * Math.abs(gradient[j]) > regulariser.l1()[j]) {
        level = Math.nextDown(regulariser.l1()[j] / Math.abs(gradient[j]));
      }
    }
    // Huber's dual point needs a mean square slope of at most 1.
    double meanSquare = shape.scale() ? 1 - 2 * gradient[shape.scalePlace()] : 1;
    return Math.max(0, meanSquare > 1 ? Math.min(level, 1 / Math.sqrt(meanSquare)) : level);
  }

  public void save(State state) {
    state.put("certificate.bound", bound);
    saveCut(state, "certificate.rising", rising);
    saveCut(state, "certificate.falling", falling);
  }

  public void restore(State state) {
    bound = state.number("certificate.bound");
    rising = restoreCut(state, "certificate.rising");
    falling = restoreCut(state, "certificate.falling");
  }

  private static void saveCut(State state, String name, @Nullable Cut cut) {
    if (cut != null) {
      state.put(name + ".x", cut.x());
      state.put(name + ".gradient", cut.gradient());
      state.put(name + ".supports", cut.supports());
    }
  }

  private static @Nullable Cut restoreCut(State state, String name) {
    if (!state.has(name + ".x")) {
      return null;
    }
    return new Cut(
        state.array(name + ".x"),
        state.array(name + ".gradient"),
        ENDS,
        state.array(name + ".supports"));
  }
}
