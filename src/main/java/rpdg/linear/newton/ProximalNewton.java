package rpdg.linear.newton;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rpdg.linear.model.Point;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;

/**
 * Minimises {@code f(x) + h(x)} for a smooth f, as "An iteration" in docs/method.md describes:
 *
 * <pre>
 * d = argmin over d of  &lt;grad f(x), d&gt; + d' B d / 2 + h(x + d)
 * x = x + t d
 * </pre>
 *
 * <p>The {@link CurvatureModel} supplies B and solves for d, a line search finds t, and the {@link
 * Certificate} tells how near the optimum x is. A kink in f is smoothed, less and less.
 *
 * @param <S> the steps of the curvature model, which the other parts must understand
 */
public final class ProximalNewton<S extends Step> {
  @Saved private final CurvatureModel<S> curvature;
  @Saved private final Smoothing<S> smoothing;
  @Saved private final Certificate<S> certificate;
  @Saved private final StallRule stall = new StallRule();
  @Saved private @Nullable Point current;
  @Saved private int iterations;
  private final long seed;

  public ProximalNewton(
      CurvatureModel<S> curvature, Smoothing<S> smoothing, Certificate<S> certificate, long seed) {
    this.curvature = curvature;
    this.smoothing = smoothing;
    this.certificate = certificate;
    this.seed = seed;
  }

  /** Takes one iteration, and returns its point. Returns nothing once no iteration can help. */
  public Optional<Candidate> iterate(Budget budget) {
    Point point = current();
    if (stall.stalled() || certificate.finished(point)) {
      return Optional.empty();
    }
    if (certificate.repair(point, budget)) {
      return Optional.of(point.candidate());
    }
    long draw = seed * 1_000_003 + iterations++;
    if (smoothing.limits(point, certificate.expectedGap())) {
      return Optional.of(smoothLess(point, budget));
    }

    double before = budget.passesSpent();
    S step = curvature.step(point, draw, budget);
    certificate.assess(point, step, budget);
    if (certificate.finished(point)) {
      return certificate.provenPoint();
    }
    if (smoothing.limits(point, step)) {
      return Optional.of(smoothLess(point, budget));
    }

    Optional<Move> move = step.search(budget);
    if (move.isEmpty()) {
      certificate.assessStandstill(point, step);
      return curvature.revise(step) && budget.allows(1)
          ? Optional.of(point.candidate())
          : Optional.empty();
    }
    moveTo(move.get().point(), move.get().decrease(), budget);
    stall.record(move.get(), step, certificate.expectedGap(), budget.passesSpent() - before);
    return Optional.of(current().candidate());
  }

  /** Starts, or starts again, from a point that has been evaluated. */
  public Candidate start(Point point, Budget budget) {
    stall.restart();
    moveTo(point, Double.POSITIVE_INFINITY, budget);
    return point.candidate();
  }

  /** Goes on where a loop on other columns has left off. */
  public void takeOver(ProximalNewton<S> earlier, Point point, Budget budget) {
    iterations = earlier.iterations;
    moveTo(point, 0, budget);
  }

  private Candidate smoothLess(Point point, Budget budget) {
    return start(curvature.evaluate(smoothing.lessen(point), budget), budget);
  }

  private void moveTo(Point point, double decrease, Budget budget) {
    current = point;
    certificate.observe(point, decrease, iterations, budget);
  }

  public Point current() {
    return Objects.requireNonNull(current);
  }
}
