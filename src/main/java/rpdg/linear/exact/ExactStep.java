package rpdg.linear.exact;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Point;
import rpdg.linear.newton.ActiveSet;
import rpdg.linear.newton.Move;
import rpdg.linear.newton.Step;
import rpdg.solver.Budget;

/**
 * The step that minimises a {@link Quadratic} plus the L1 term within the bounds, and what one pass
 * along it has shown.
 */
final class ExactStep implements Step {
  /** The share of an objective that even an exact evaluation may be off by. */
  static final double ROUNDING = 16 * Math.ulp(1.0);

  /** A step is blocked if settled rows cut it to less than this. */
  private static final double BLOCKED = 0.25;

  final Quadratic model;
  private final ExactCurvature curvature;
  private final Point from;
  private final boolean mayRetry;
  private final ExactFaces faces;
  private final ActiveSet solution;
  private final boolean solved;
  private final Line line;

  /** Takes whether another model could keep more of the settled rows. */
  ExactStep(ExactCurvature curvature, Point from, Quadratic model, boolean mayRetry) {
    this.curvature = curvature;
    this.from = from;
    this.model = model;
    this.mayRetry = mayRetry;
    this.faces = new ExactFaces(model);
    double[] start = Vectors.gather(from.x(), model.subspace.indices());
    this.solution = new ActiveSet(faces, curvature.subspaces.netOf(model.subspace, start), start);
    this.solved = solution.solve(ActiveSet.MOST_STEPS) && faces.basis().resolved();
    this.line = new Line(model, from.x(), model.subspace.spread(solution.step()));
  }

  /** Over all parameters. */
  double[] direction() {
    return model.subspace.spread(solution.step());
  }

  Basis basis() {
    return faces.basis();
  }

  /** Bounds the error of the step's start while the parameters outside the subspace are held. */
  double gap() {
    return solved ? Math.max(line.gap(), noise()) : Double.POSITIVE_INFINITY;
  }

  private double noise() {
    return ROUNDING * curvature.rule.size(from.objective());
  }

  /** See {@link Line#meetsEdge}. */
  boolean meetsEdge() {
    return line.meetsEdge();
  }

  /** Whether the step would unsettle a row that another model could keep. */
  boolean blocked() {
    return mayRetry && line.trial().blocked();
  }

  @Override
  public double descent() {
    return line.descent();
  }

  @Override
  public double logCurvature() {
    return IntStream.range(0, model.subspace.size())
        .mapToDouble(v -> model.entry(v, v))
        .filter(entry -> entry > 0)
        .map(Math::log)
        .sum();
  }

  @Override
  public Optional<Move> search(Budget budget) {
    double length = line.length(noise(), !blocked());
    // Kinks cut most steps short, whether or not a settled row blocks them.
    boolean kinked = model.site.family().piecewiseLinear();
    if ((blocked() && !kinked) ? length < BLOCKED : (length == 0 && mayRetry)) {
      return Optional.empty();
    }
    double[] x = length > 0 ? along(length) : from.x();
    boolean lowered = curvature.barrier.follow(from.objective(), descent());
    Point next = curvature.evaluate(x, budget);
    double decrease = lowered ? Double.POSITIVE_INFINITY : from.objective() - next.objective();
    return Optional.of(new Move(next, Arrays.equals(x, from.x()) ? 0 : length, decrease));
  }

  /** The point at a multiple of the step, as a model can hold it. */
  double[] along(double length) {
    double[] x = Vectors.plus(from.x(), length, direction());
    if (length == 1) {
      Vectors.scatter(solution.end(), model.subspace.indices(), x);
    }
    curvature.subspaces.centreFloating(model.subspace, x);
    Arrays.setAll(x, j -> curvature.coordinates.net().clamp(j, x[j]));
    return curvature.coordinates.representable(x);
  }
}
