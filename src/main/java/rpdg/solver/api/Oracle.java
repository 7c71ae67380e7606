package rpdg.solver.api;

import java.util.List;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;
import rpdg.problem.Components;
import rpdg.problem.geometry.Geometry;
import rpdg.solver.api.Queries.Facts;
import rpdg.solver.api.Queries.Reading;
import rpdg.solver.paper.RunPlan;
import rpdg.solver.paper.Smoothness;

/**
 * A user's components as the algorithms see them: smoothed, counted, and held to their Lipschitz
 * constants by every pair of gradients that passes through.
 */
final class Oracle implements Components {
  /** Changes in a gradient below this share of its terms' size may be rounding. */
  private static final double ROUNDING = 1e-8;

  /** The first estimate comes from a step of this share of the start's size. */
  private static final double PROBE = 1e-3;

  /** The smoothed sum at a point, and the value without smoothing. */
  record Sum(Evaluation smoothed, double exact) {}

  private final FiniteSum.Source source;
  private final Geometry geometry;
  private final double statedWhole;
  private final List<Facts> facts;
  private final double smoothing;

  /** Stands for each L_i that is not stated. */
  private double estimate;

  private long reads;
  private double[] lastPoint = {};
  private double[] lastGradient = {};
  private List<Reading> lastReadings = List.of();

  Oracle(FiniteSum.Source source, double statedWhole, Geometry geometry, double accuracy) {
    this.source = source;
    this.geometry = geometry;
    this.statedWhole = statedWhole;
    facts = source.askAll(new Queries.Describe()).stream().map(Facts::new).toList();
    if (facts.isEmpty()) {
      throw new BadInputException("There are no components");
    }
    for (int i = 0; i < facts.size(); i++) {
      Facts fact = facts.get(i);
      boolean reaches = fact.dualReach() > 0 || !fact.smoothed();
      if (!(fact.constant() >= 0
          && reaches
          && Double.isFinite(fact.constant() + fact.dualReach()))) {
        throw new BadInputException(
            "Component " + i + " must state finite constants: L_i >= 0, and a dual reach above 0");
      }
    }
    double dualReach = facts.stream().mapToDouble(Facts::dualReach).sum();
    smoothing = dualReach > 0 ? RunPlan.smoothing(dualReach, accuracy) : 0;
  }

  /** Section 4.2's delta; 0 when every component is smooth. */
  double smoothing() {
    return smoothing;
  }

  double estimate() {
    return estimate;
  }

  long reads() {
    return reads;
  }

  Smoothness smoothness() {
    return new Smoothness(
        IntStream.range(0, count()).mapToDouble(this::constant).toArray(), statedWhole);
  }

  /** Makes a first estimate of the constants that are not stated, from a short step downhill. */
  void probe(double[] x, double[] gradient) {
    double size = geometry.norm(gradient);
    if (size > 0 && !facts.stream().allMatch(Facts::given)) {
      read(Vectors.plus(x, -PROBE * (1 + geometry.norm(x)) / size, gradient));
    }
  }

  @Override
  public int count() {
    return facts.size();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    return read(x).smoothed();
  }

  Sum read(double[] x) {
    List<Reading> readings =
        source.askAll(new Queries.Read(x, smoothing)).stream().map(Reading::new).toList();
    reads += count();
    double exact = 0;
    double value = 0;
    double[] gradient = new double[x.length];
    double terms = 0;
    for (int i = 0; i < count(); i++) {
      Reading reading = readings.get(i);
      if (!Double.isFinite(reading.exact() + reading.value())) {
        throw new BadInputException("Component " + i + " gave a value that is not finite");
      }
      exact += reading.exact();
      value += reading.value();
      gradient = Vectors.plus(gradient, 1, checked(i, reading.gradient(), x));
      terms += geometry.dualNorm(reading.gradient());
    }
    if (!lastReadings.isEmpty()) {
      for (int i = 0; i < count(); i++) {
        watch(i, lastPoint, x, lastReadings.get(i).gradient(), readings.get(i).gradient());
      }
      double[] change = Vectors.plus(gradient, -1, lastGradient);
      refuse("the sum", statedWhole, exceeded(statedWhole, lastPoint, x, change, terms));
    }
    lastPoint = x;
    lastGradient = gradient;
    lastReadings = readings;
    return new Sum(new Evaluation(value, gradient), exact);
  }

  @Override
  public double[] gradientChange(int i, double[] from, double[] to) {
    double[][] pair = source.ask(i, new Queries.Gradients(from, to, smoothing));
    reads++;
    return watch(i, from, to, checked(i, pair[0], from), checked(i, pair[1], to));
  }

  private double constant(int i) {
    Facts fact = facts.get(i);
    if (fact.smoothed()) {
      return fact.constant() / smoothing;
    }
    return fact.given() ? fact.constant() : estimate;
  }

  private static double[] checked(int i, double[] gradient, double[] x) {
    if (gradient.length != x.length) {
      throw new BadInputException(
          "Component %d gave a gradient of length %d at a point of length %d"
              .formatted(i, gradient.length, x.length));
    }
    if (!Double.isFinite(Vectors.norm(gradient))) {
      throw new BadInputException("Component " + i + " gave a gradient that is not finite");
    }
    return gradient;
  }

  /** Returns the change in a component's gradient, once it is held against the constant. */
  private double[] watch(int i, double[] from, double[] to, double[] before, double[] after) {
    double[] change = Vectors.plus(after, -1, before);
    double seen = exceeded(constant(i), from, to, change, geometry.dualNorm(after));
    if (facts.get(i).given()) {
      refuse("component " + i, constant(i), seen);
    } else {
      estimate = Math.max(estimate, 2 * seen);
    }
    return change;
  }

  /** The rate at which a gradient changed, if that is clearly above the constant; otherwise 0. */
  private double exceeded(
      double constant, double[] from, double[] to, double[] change, double gradientSize) {
    double step = geometry.norm(Vectors.plus(to, -1, from));
    double size = geometry.dualNorm(change);
    double rounding = ROUNDING * (gradientSize + constant * (step + geometry.norm(to)));
    return step > 0 && size > constant * step + rounding ? size / step : 0;
  }

  private static void refuse(String owner, double stated, double seen) {
    if (seen > 0) {
      throw new BadInputException(
          "The Lipschitz constant of %s is stated as %s, but its gradient changed at the rate %s"
              .formatted(owner, stated, seen));
    }
  }
}
