package rpdg.problem.geometry;

import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;

/** A Euclidean ball. */
record Ball(double[] middle, double radius) implements Geometry {
  private static final double ROUNDING = 1e-12;

  Ball {
    if (!(radius > 0 && Double.isFinite(radius + Vectors.norm(middle)))) {
      throw new BadInputException("A ball needs a finite centre and a finite radius above 0");
    }
  }

  @Override
  public double[] minimise(double[] slope, double weight) {
    // Divided by the weight last, because a tiny weight would overflow the length.
    double[] outward = Vectors.plus(slope, weight, middle);
    return Vectors.plus(middle, -1 / Math.max(weight, Vectors.norm(outward) / radius), outward);
  }

  @Override
  public double h(double[] x) {
    return 0;
  }

  @Override
  public boolean contains(double[] x) {
    return x.length == middle.length
        && fromMiddle(x) <= radius + ROUNDING * (radius + Vectors.norm(middle));
  }

  @Override
  public double reach(double[] centre) {
    return Math.pow(fromMiddle(centre) + radius, 2) / 2;
  }

  private double fromMiddle(double[] x) {
    return Vectors.norm(Vectors.plus(x, -1, middle));
  }
}
