package rpdg.linear.newton;

import rpdg.linear.model.Point;
import rpdg.solver.Budget;

/**
 * Supplies the matrix B of each {@link ProximalNewton} iteration, and solves for the step in it.
 */
public interface CurvatureModel<S extends Step> {
  /** One pass, for a point that no line search has led to. */
  Point evaluate(double[] x, Budget budget);

  /** Brings B up to date at a point, and minimises the quadratic model plus h. */
  S step(Point point, long seed, Budget budget);

  /** Takes a step of which no length was kept. Returns whether another B may do better. */
  boolean revise(S failed);
}
