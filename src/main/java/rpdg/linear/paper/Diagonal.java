package rpdg.linear.paper;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.problem.geometry.Geometry;
import rpdg.problem.penalty.ElasticNet;

/**
 * A regulariser's box and L1 term, in the Euclidean norm of scaled columns: omega is {@code sum of
 * weights[j] (x[j] - prior[j])^2 / 2}. The point itself stays in the data's units.
 */
final class Diagonal implements Geometry {
  private final Geometry box;
  private final double[] prior;
  private final double[] weights;
  private final ElasticNet regulariser;

  Diagonal(ElasticNet regulariser, double[] weights) {
    this.regulariser = regulariser;
    this.prior = regulariser.prior();
    this.weights = weights;
    this.box = Geometry.box(regulariser.lower(), regulariser.upper(), unweighted(regulariser.l1()));
  }

  private double[] unweighted(double[] v) {
    double[] scaled = new double[v.length];
    Arrays.setAll(scaled, j -> v[j] / weights[j]);
    return scaled;
  }

  /** Coordinates are independent, so each may be divided by its weight. */
  @Override
  public double[] minimise(double[] slope, double weight) {
    return box.minimise(Vectors.plus(unweighted(slope), -weight, prior), weight);
  }

  @Override
  public double h(double[] x) {
    return regulariser.l1Change(new double[x.length], x);
  }

  @Override
  public double reach(double[] centre) {
    double[] furthest = new double[centre.length];
    Arrays.setAll(
        furthest,
        j -> Math.max(regulariser.upper()[j] - centre[j], centre[j] - regulariser.lower()[j]));
    return Math.pow(norm(furthest), 2) / 2;
  }

  @Override
  public double omega(double[] x) {
    return Math.pow(norm(Vectors.plus(x, -1, prior)), 2) / 2;
  }

  @Override
  public double[] omegaGradient(double[] x) {
    double[] gradient = new double[x.length];
    Arrays.setAll(gradient, j -> weights[j] * (x[j] - prior[j]));
    return gradient;
  }

  @Override
  public double norm(double[] step) {
    return Math.sqrt(
        IntStream.range(0, step.length).mapToDouble(j -> weights[j] * step[j] * step[j]).sum());
  }

  @Override
  public double dualNorm(double[] gradient) {
    return Math.sqrt(Vectors.dot(gradient, unweighted(gradient)));
  }
}
