package rpdg.linear.paper;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.problem.Layout;
import rpdg.problem.geometry.Geometry;
import rpdg.problem.penalty.ElasticNet;

/**
 * A penalty's non-smooth part in the Euclidean norm of scaled columns: omega is {@code sum of
 * weights[j] (x[j] - prior[j])^2 / 2}. The point itself stays in the data's units.
 */
record DiagonalGeometry(Coordinates coordinates, double[] weights) implements Geometry {
  private double[] prior() {
    return coordinates.penalty().ridge().centre();
  }

  private double[] unweighted(double[] v) {
    double[] scaled = new double[v.length];
    Arrays.setAll(scaled, j -> v[j] / weights[j]);
    return scaled;
  }

  @Override
  public double[] minimise(double[] slope, double weight) {
    double[] point = Vectors.plus(prior(), -1 / weight, unweighted(slope));
    return coordinates.penalty().prox(point, Vectors.times(weight, weights));
  }

  @Override
  public double h(double[] x) {
    return coordinates.penalty().nonsmooth(x);
  }

  /** Intercepts that are not fitted stay at 0, and so leave X bounded. */
  @Override
  public double reach(double[] centre) {
    Layout layout = coordinates.layout();
    ElasticNet box = coordinates.net();
    double[] furthest = new double[centre.length];
    Arrays.setAll(
        furthest,
        j ->
            !layout.intercept() && j % layout.stride() == 0
                ? 0
                : Math.max(box.upper()[j] - centre[j], centre[j] - box.lower()[j]));
    return Math.pow(norm(furthest), 2) / 2;
  }

  @Override
  public double omega(double[] x) {
    return Math.pow(norm(Vectors.minus(x, prior())), 2) / 2;
  }

  @Override
  public double[] omegaGradient(double[] x) {
    double[] prior = prior();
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
