package rpdg.linear.curvature;

/** Solves for the step of one quadratic model, whose matrix is B. */
public interface StepSolver {
  /** The y that minimises {@code <gradient, y - x> + (y - x)' B (y - x) / 2 + h(y)}, or nearly. */
  double[] minimise(double[] x, double[] gradient);
}
