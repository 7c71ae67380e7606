package rpdg.solver.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.problem.geometry.Geometry;

/** A problem built around a chosen solution, so that its optimum is known without a solver. */
record Instance(
    String name,
    List<Component> components,
    Geometry geometry,
    double mu,
    double[] start,
    double[] solution) {

  private static final int COUNT = 6;
  private static final double[] START = {0.25, 0.25, 0.25, 0.25};

  /**
   * A set with a point of it.
   *
   * @param normal a subgradient of h plus a normal of X, at that point
   */
  record Site(String name, Geometry geometry, double[] point, double[] normal) {
    Site inMetric() {
      double[][] metric = {{2, 0.5, 0, 0}, {0.5, 1, 0, 0.3}, {0, 0, 0.7, 0}, {0, 0.3, 0, 1.5}};
      return new Site(name + " in a metric", geometry.inMetric(metric), point, normal);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static final Site SPACE =
      new Site("space", Geometry.space(4), vector(1, -2, 0.5, 1), new double[4]);
  static final Site BOX =
      new Site(
          "box with L1",
          Geometry.box(vector(-1, -1, 0, -1), vector(1, 1, 1, 1), vector(0.2, 0.2, 0.2, 0.2)),
          vector(1, 0, 0, -0.5),
          vector(0.5, 0.1, -0.4, -0.2));
  static final Site BALL =
      new Site(
          "ball",
          Geometry.ball(new double[4], 1),
          vector(0.6, 0, -0.8, 0),
          vector(0.3, 0, -0.4, 0));
  static final Site SIMPLEX =
      new Site("simplex", Geometry.simplex(), vector(0.7, 0, 0.3, 0), vector(1, 0.8, 1, 0.9));
  static final Site ENTROPY =
      new Site(
          "entropy", Geometry.entropicSimplex(), vector(0.7, 0.05, 0.2, 0.05), vector(1, 1, 1, 1));

  static List<Site> boundedSites() {
    return List.of(BOX, BALL, SIMPLEX, ENTROPY);
  }

  static List<Site> sites() {
    return List.of(SPACE, BOX, BALL, SIMPLEX, ENTROPY, SPACE.inMetric(), BOX.inMetric());
  }

  /** Quadratics of rank one, whose constants are exact and differ widely. */
  static Instance quadratic(Site site, double mu) {
    return around(
        site,
        mu,
        (row, tilt) -> new Square(row, tilt, site.point, square(site.geometry.dualNorm(row))));
  }

  /** Absolute values, each with its kink at the solution and the subgradient 1/2 there. */
  static Instance absolute(Site site, double mu) {
    return around(
        site,
        mu,
        (row, tilt) ->
            new Absolute(
                row,
                Vectors.plus(tilt, -0.5, row),
                site.point,
                square(site.geometry.dualNorm(row))));
  }

  /**
   * One component with curvature 1 above 0 and about 0.2 below. Momentum without extrapolation
   * resonates on it, though it converges on every quadratic.
   */
  static Instance lopsided(double mu) {
    double[] start = new double[64];
    Arrays.fill(start, 1);
    return new Instance(
        "lopsided", List.of(new Lopsided()), Geometry.space(64), mu, start, new double[64]);
  }

  static Instance worst(WorstCase problem) {
    int n = problem.dimension();
    return new Instance(
        "worst case",
        problem.components(),
        Geometry.space(n),
        problem.mu(),
        new double[n],
        problem.solution());
  }

  /** Gives the components gradients at the site's point that sum to what optimality asks. */
  private static Instance around(
      Site site, double mu, BiFunction<double[], double[], Component> component) {
    Random random = new Random(7);
    double[] rest =
        Vectors.times(-1, Vectors.plus(site.normal, mu, site.geometry.omegaGradient(site.point)));
    List<Component> components = new ArrayList<>();
    for (int i = 0; i < COUNT; i++) {
      double[] row = Vectors.times((i + 1.0) / COUNT, random.doubles(4, -1, 1).toArray());
      double[] tilt = i == COUNT - 1 ? rest : random.doubles(4, -1, 1).toArray();
      rest = Vectors.plus(rest, -1, tilt);
      components.add(component.apply(row, tilt));
    }
    return new Instance(site.name, components, site.geometry, mu, START, site.point);
  }

  Solution solve(Solver solver) {
    return solver.minimise(FiniteSum.of(components), geometry, mu, start);
  }

  double[] constants() {
    return components.stream().mapToDouble(f -> f.lipschitz().orElseThrow()).toArray();
  }

  /** L, which serves as L_f too. */
  double lipschitz() {
    return Arrays.stream(constants()).sum();
  }

  double distance(double[] x) {
    return geometry.distance(x, solution);
  }

  double error(double[] x) {
    return objective(x) - objective(solution);
  }

  double objective(double[] x) {
    double value = geometry.h(x) + mu * geometry.omega(x);
    for (Component component : components) {
      value += component.value(x);
    }
    return value;
  }

  @Override
  public String toString() {
    return name;
  }

  static double[] vector(double... entries) {
    return entries;
  }

  static double square(double value) {
    return value * value;
  }

  record Square(double[] row, double[] tilt, double[] centre, double constant)
      implements Component {
    @Override
    public double value(double[] x) {
      double[] offset = Vectors.plus(x, -1, centre);
      return square(Vectors.dot(row, offset)) / 2 + Vectors.dot(tilt, offset);
    }

    @Override
    public double[] gradient(double[] x) {
      return Vectors.plus(tilt, Vectors.dot(row, Vectors.plus(x, -1, centre)), row);
    }

    @Override
    public OptionalDouble lipschitz() {
      return Double.isNaN(constant) ? OptionalDouble.empty() : OptionalDouble.of(constant);
    }
  }

  private record Absolute(double[] row, double[] tilt, double[] centre, double normSquared)
      implements MaxComponent {
    @Override
    public double value(double[] x, double delta) {
      double[] offset = Vectors.plus(x, -1, centre);
      double y = maximiser(x, delta);
      return y * Vectors.dot(row, offset) - delta * y * y / 2 + Vectors.dot(tilt, offset);
    }

    @Override
    public double[] gradient(double[] x, double delta) {
      return Vectors.plus(tilt, maximiser(x, delta), row);
    }

    private double maximiser(double[] x, double delta) {
      double margin = Vectors.dot(row, Vectors.plus(x, -1, centre));
      return Math.abs(margin) >= delta ? Math.signum(margin) : margin / delta;
    }

    @Override
    public double dualReach() {
      return 0.5;
    }
  }

  private record Lopsided() implements Component {
    @Override
    public double value(double[] x) {
      return Vectors.dot(gradient(x), x) / 2;
    }

    @Override
    public double[] gradient(double[] x) {
      return IntStream.range(0, x.length)
          .mapToDouble(j -> x[j] > 0 ? x[j] : (0.18 + j / 1000.0) * x[j])
          .toArray();
    }

    @Override
    public OptionalDouble lipschitz() {
      return OptionalDouble.of(1);
    }
  }
}
