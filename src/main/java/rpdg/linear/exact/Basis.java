package rpdg.linear.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.data.exact.Directions;
import rpdg.linalg.PivotedCholesky;
import rpdg.linalg.Vectors;

/**
 * Directions that span some variables, and in which the curvature is well conditioned. Most are
 * single variables. One that the others nearly explain is replaced by what they leave of it, whose
 * curvature is then read from the rows again. This is the Cholesky QR method, repeated for the weak
 * columns alone, so each repetition finds about eight more digits of their difference.
 */
final class Basis {
  /** A direction is weak if the others explain all but this share of its curvature. */
  private static final double WEAK = 1e-7;

  /** Terms below this share of a first direction's size are the Gram matrix's rounding. */
  private static final double FIRST_NOISE = 1e-10;

  private static final double NOISE = 4 * Directions.AGREEMENT;
  private static final int MOST_READS = 6;

  private final Quadratic model;
  private final int[] variables;
  private final PivotedCholesky plain;
  private final List<double[]> untouched = new ArrayList<>();
  private final List<double[]> derived = new ArrayList<>();
  private List<Quadratic.Along> along = List.of();

  /** For each derived direction, its projection on the plain variables. */
  private double[][] projections = new double[0][];

  /** Of the derived directions, less those projections. */
  private PivotedCholesky remainder = new PivotedCholesky((d, e) -> 0, new double[0]);

  private boolean lostSlope;

  /** Takes no pass if no variable is weak, and mostly one or two otherwise. */
  Basis(Quadratic model, int[] variables) {
    this.model = model;
    this.variables = variables;
    this.plain =
        new PivotedCholesky(
            (i, j) -> model.entry(variables[i], variables[j]),
            Arrays.stream(variables).mapToDouble(v -> least(WEAK * model.entry(v, v))).toArray());
    IntStream.range(0, variables.length).filter(i -> !plain.has(i)).forEach(this::derive);
    for (int read = 1; !derived.isEmpty(); read++) {
      along = model.along(derived);
      factorRemainder();
      if (unresolved().findAny().isEmpty() || read == MOST_READS) {
        break;
      }
      unresolved().forEach(this::refine);
    }
  }

  private static double least(double curvature) {
    return Math.max(Double.MIN_NORMAL, curvature);
  }

  private void derive(int i) {
    int v = variables[i];
    double[] direction = new double[model.subspace.size()];
    direction[v] = 1;
    if (model.entry(v, v) == 0) {
      untouched.add(direction);
      lostSlope |= model.loss.gross()[v] > 0;
      return;
    }
    double[] products = Arrays.stream(variables).mapToDouble(w -> model.entry(v, w)).toArray();
    subtract(plain.solve(products), direction, FIRST_NOISE * Math.sqrt(model.entry(v, v)));
    derived.add(direction);
  }

  /** Takes plain variables off a direction. Traces of them would hide that columns truly agree. */
  private void subtract(double[] projection, double[] direction, double noise) {
    for (int i = 0; i < variables.length; i++) {
      int v = variables[i];
      if (plain.has(i)) {
        double rest = direction[v] - projection[i];
        direction[v] = Math.abs(rest) * Math.sqrt(model.entry(v, v)) <= noise ? 0 : rest;
      }
    }
  }

  private void factorRemainder() {
    projections = new double[derived.size()][];
    Arrays.setAll(projections, d -> plain.solve(withPlain(d)));
    double[] least = new double[derived.size()];
    Arrays.setAll(
        least,
        d ->
            least(
                Math.max(
                    WEAK * along.get(d).withDirections()[d],
                    Math.pow(Directions.AGREEMENT * along.get(d).size(), 2))));
    remainder = new PivotedCholesky(this::remainingProduct, least);
  }

  private double[] withPlain(int d) {
    return Vectors.gather(along.get(d).withVariables(), variables);
  }

  private double remainingProduct(int d, int e) {
    return along.get(d).withDirections()[e] - Vectors.dot(withPlain(d), projections[e]);
  }

  private IntStream unresolved() {
    return IntStream.range(0, derived.size())
        .filter(d -> !remainder.has(d) && !along.get(d).flat());
  }

  private void refine(int d) {
    double noise = NOISE * along.get(d).size();
    double[] products = new double[derived.size()];
    Arrays.setAll(products, e -> remainingProduct(d, e));
    double[] shares = remainder.solve(products);
    double[] projection = projections[d].clone();
    for (int e = 0; e < shares.length; e++) {
      if (Math.abs(shares[e]) * Math.sqrt(along.get(e).withDirections()[e]) > noise) {
        Vectors.axpy(-shares[e], derived.get(e), derived.get(d));
        Vectors.axpy(-shares[e], projections[e], projection);
      }
    }
    subtract(projection, derived.get(d), noise);
  }

  int[] variables() {
    return variables;
  }

  /** Whether every direction either has a known curvature or is flat. */
  boolean resolved() {
    return !lostSlope && unresolved().findAny().isEmpty();
  }

  /** The directions along which the quadratic does not change. */
  List<double[]> flat() {
    return Stream.concat(untouched.stream(), derived(true)).toList();
  }

  /** The directions along which columns nearly cancel. */
  List<double[]> weak() {
    return derived(false).toList();
  }

  private Stream<double[]> derived(boolean flat) {
    return IntStream.range(0, derived.size())
        .filter(d -> along.get(d).flat() == flat)
        .mapToObj(derived::get);
  }

  /** The further step, after one, to the minimum of the quadratic plus a linear term. */
  double[] newton(double[] step, double[] linear) {
    double[] slopes =
        Arrays.stream(variables).mapToDouble(v -> model.slope(v, step) + linear[v]).toArray();
    double[] remaining = new double[derived.size()];
    Arrays.setAll(
        remaining,
        d ->
            along.get(d).slope()
                + Vectors.dot(along.get(d).withVariables(), step)
                + Vectors.dot(derived.get(d), linear)
                - Vectors.dot(projections[d], slopes));
    double[] shares = remainder.solve(remaining);
    double[] inPlain = plain.solve(slopes);
    double[] further = new double[step.length];
    for (int d = 0; d < shares.length; d++) {
      Vectors.axpy(-shares[d], derived.get(d), further);
      Vectors.axpy(-shares[d], projections[d], inPlain);
    }
    for (int i = 0; i < variables.length; i++) {
      further[variables[i]] -= inPlain[i];
    }
    return further;
  }
}
