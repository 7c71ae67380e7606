package rpdg.linear.newton;

import rpdg.linear.model.Point;

/** Replaces a kink, or the edge of a domain, by something smooth, and takes that away by levels. */
public interface Smoothing<S extends Step> {
  /** Whether the level is what keeps the gap open, so that a step would be wasted. */
  boolean limits(Point point, double expectedGap);

  /** The same, once the step is known. */
  boolean limits(Point point, S step);

  /** Goes to the next level, and returns the x to go on from. */
  double[] lessen(Point point);
}
