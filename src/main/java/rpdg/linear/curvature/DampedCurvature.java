package rpdg.linear.curvature;

import java.util.Optional;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.newton.CurvatureModel;
import rpdg.linear.newton.Move;
import rpdg.linear.newton.Step;
import rpdg.solver.Budget;
import rpdg.solver.Saved;

/**
 * A curvature model that is only as exact as pays. {@link Damping} keeps its steps from
 * overshooting, and a backtracking {@link LineSearch} makes up for the rest.
 */
public abstract class DampedCurvature implements CurvatureModel<DampedCurvature.DampedStep> {
  protected final LinearSum sum;
  @Saved protected final Damping damping = new Damping();
  @Saved private final LineSearch lineSearch;

  /** Whether the last iteration took a step. */
  @Saved private boolean stepped;

  protected DampedCurvature(LinearSum sum) {
    this.sum = sum;
    this.lineSearch = new LineSearch(sum);
  }

  /** The most passes that {@link #solverAt} takes. */
  public abstract double passes(Point point);

  /** Brings the model up to date at a point, if that pays. */
  protected abstract StepSolver solverAt(Point point, long seed);

  /** Whether the model is all of the curvature, and is solved to the end. */
  public abstract boolean complete();

  /** The latest model, if it is a rough one that further passes can correct. */
  public Optional<SecantMetric> rough() {
    return Optional.empty();
  }

  /**
   * Whether solving for a step costs several passes, so that one more to choose its length pays.
   */
  protected boolean dearSteps() {
    return false;
  }

  /** Takes in a step, and the passes that its line search took. */
  protected void learn(Point from, Point to, double passes) {}

  /** Drops what is known of the curvature. Returns whether any of it came from earlier points. */
  protected abstract boolean discard();

  public Damping damping() {
    return damping;
  }

  @Override
  public Point evaluate(double[] x, Budget budget) {
    stepped = false;
    return sum.point(x);
  }

  @Override
  public DampedStep step(Point point, long seed, Budget budget) {
    return new DampedStep(point, solverAt(point, seed).minimise(point.x(), point.gradient()));
  }

  /** A new model gets one try before the fit gives up. */
  @Override
  public boolean revise(DampedStep failed) {
    boolean hopeful = discard() || stepped;
    stepped = false;
    return hopeful;
  }

  /** The way from a point to the minimum of the model there. */
  public final class DampedStep implements Step {
    private final Point from;
    private final double[] target;
    private final double descent;

    private DampedStep(Point from, double[] target) {
      this.from = from;
      this.target = target;
      this.descent = from.descent(target, sum.penalty());
    }

    @Override
    public double descent() {
      return descent;
    }

    /** The model and its damping learn from the result. */
    @Override
    public Optional<Move> search(Budget budget) {
      double before = sum.work().passes();
      Optional<Move> move = lineSearch.search(from, target, descent, dearSteps(), budget);
      if (move.isPresent()) {
        learn(from, move.get().point(), sum.work().passes() - before);
        damping.record(move.get().length());
        stepped = true;
      }
      return move;
    }
  }
}
