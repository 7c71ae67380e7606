package rpdg.linear.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.exact.RecessionSweep.Recession;
import rpdg.data.exact.Subspace;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.problem.Finding;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.SquaredHinge;
import rpdg.problem.penalty.ElasticNet;

/**
 * Says why the data leaves coefficients open. A direction that is flat for the rows of a proof
 * either moves no row at all, so that its columns agree, or moves settled rows alone. If it moves
 * all of those outward, it separates them.
 */
final class FlatDirections {
  private static final String REMEDY =
      " Set a penalty, such as a regularisation parameter of 1e-4, with no factor of 0.";

  /** Directions count as the same on the settled rows if they differ by less than this share. */
  private static final double SAME = 1e-6;

  private static final int MOST_GROUPS = 5;

  /**
   * What was found.
   *
   * @param separable whether the objective falls for ever along some direction
   */
  record Report(boolean separable, List<Finding> findings) {
    static final Report NONE = new Report(false, List.of());
  }

  private final ExactReads reads;
  private final Coordinates coordinates;
  private final ElasticNet net;
  private final Subspace subspace;
  private final double[] x;

  FlatDirections(ExactReads reads, Subspace subspace, double[] x) {
    this.reads = reads;
    this.coordinates = reads.coordinates();
    this.net = coordinates.net();
    this.subspace = subspace;
    this.x = x;
  }

  /** One pass: whether the unpenalised part of x alone puts every row on its own side. */
  Report ofAllRows() {
    double[] direction = new double[subspace.size()];
    Arrays.setAll(direction, v -> endless(v, x[subspace.index(v)]) ? x[subspace.index(v)] : 0);
    Recession found = reads.recessions(x, subspace, List.of(direction)).get(0);
    double rows = (double) coordinates.columns().summary().rows();
    if (found.inward() > 0
        || found.outward() < rows * Math.max(1, subspace.layout().outputs() - 1)) {
      return Report.NONE;
    }
    double greatest = terms(direction).mapToDouble(v -> effect(direction, v)).max().orElse(0);
    Finding finding =
        Causes.about(
            "The labels are separable, chiefly by %s, so the size of the coefficients is arbitrary."
                + REMEDY,
            coordinates,
            terms(direction)
                .filter(v -> effect(direction, v) >= greatest / 4)
                .map(subspace::column));
    boolean oneLabel = coordinates.columns().summary().labelPopulationStd() == 0;
    return new Report(
        true, oneLabel || finding.features().isEmpty() ? List.of() : List.of(finding));
  }

  /** Takes the flat directions of a proof, and one pass if that left anything out. */
  Report of(List<double[]> flat, boolean anySettled) {
    List<double[]> open =
        flat.stream()
            .filter(direction -> terms(direction).findAny().isPresent())
            .sorted(Comparator.comparingLong(direction -> terms(direction).count()))
            .toList();
    if (open.isEmpty() || !anySettled) {
      return new Report(false, agreements(open));
    }
    List<Recession> found = reads.recessions(x, subspace, open);
    List<double[]> agreeing = new ArrayList<>();
    List<Integer> moving = sortOut(open, found, agreeing);
    List<double[]> separating = new ArrayList<>();
    List<double[]> loose = new ArrayList<>();
    for (int d : moving) {
      boolean separates =
          (found.get(d).inward() == 0 && endless(open.get(d), 1))
              || (found.get(d).outward() == 0 && endless(open.get(d), -1));
      (separates ? separating : loose).add(open.get(d));
    }
    List<Finding> findings = new ArrayList<>();
    name(
        "Some rows are separated by %s, as by a level that holds one class or only zero counts."
            + " The size of such a coefficient is arbitrary.",
        separating, findings);
    name(
        "Only rows that are fitted perfectly bear on %s, so the data leaves such a coefficient"
            + " arbitrary.",
        loose, findings);
    findings.addAll(agreements(agreeing));
    // A hinge's loss reaches 0, so it has an optimum all the same.
    Family family = coordinates.model().family();
    boolean attained =
        family.piecewiseLinear() || family.loss().orElse(null) instanceof SquaredHinge;
    return new Report(!separating.isEmpty() && !attained, findings);
  }

  /**
   * Returns the directions that move settled rows in a way that no shorter ones do. Any other, less
   * those shorter ones, moves no row at all, and goes to {@code agreeing}.
   */
  private static List<Integer> sortOut(
      List<double[]> open, List<Recession> found, List<double[]> agreeing) {
    List<Integer> moving = new ArrayList<>();
    List<double[]> orthonormal = new ArrayList<>();
    for (int d = 0; d < open.size(); d++) {
      double[] products = found.get(d).products();
      double[] shares = new double[open.size()];
      shares[d] = 1;
      double rest = products[d];
      for (double[] unit : orthonormal) {
        double along = Vectors.dot(unit, products);
        Vectors.axpy(-along, unit, shares);
        rest -= along * along;
      }
      if (rest > SAME * SAME * products[d]) {
        moving.add(d);
        orthonormal.add(Vectors.times(1 / Math.sqrt(rest), shares));
      } else {
        double[] direction = open.get(d).clone();
        moving.forEach(e -> Vectors.axpy(shares[e], open.get(e), direction));
        agreeing.add(direction);
      }
    }
    return moving;
  }

  private void name(String text, List<double[]> directions, List<Finding> findings) {
    if (!directions.isEmpty()) {
      IntStream variables = directions.stream().flatMapToInt(this::terms);
      findings.add(Causes.about(text + REMEDY, coordinates, variables.map(subspace::column)));
    }
  }

  private List<Finding> agreements(List<double[]> directions) {
    return directions.stream()
        .filter(direction -> !allLevels(direction))
        // A lasso shares an effect out among equal columns as it likes, as it does where it has a
        // gap.
        .filter(direction -> terms(direction).anyMatch(v -> net.l1()[subspace.index(v)] == 0))
        .map(
            direction ->
                Causes.about(
                    "There is a linear relation between %s in every row, so the data does not"
                        + " decide their separate coefficients. Drop one of them, or set a penalty.",
                    coordinates, terms(direction).map(subspace::column)))
        .filter(finding -> finding.features().size() > 1)
        .distinct()
        .limit(MOST_GROUPS)
        .toList();
  }

  /** Whether indicators add up to a constant, as all the levels of a category are meant to. */
  private boolean allLevels(double[] direction) {
    ColumnStatistics columns = coordinates.columns();
    int[] stored = terms(direction).map(v -> subspace.column(v) - 1).distinct().toArray();
    double rows = Arrays.stream(stored).mapToDouble(columns::density).sum();
    return Arrays.stream(stored).allMatch(j -> columns.range(j) == 1)
        && Math.abs(rows - Math.rint(rows)) < 1e-9
        && IntStream.range(0, direction.length)
            .anyMatch(v -> subspace.column(v) == 0 && direction[v] != 0);
  }

  /** The coefficients that a direction moves, but for traces and the classes without rows. */
  private IntStream terms(double[] direction) {
    double least =
        SAME * IntStream.range(0, direction.length).mapToDouble(v -> effect(direction, v)).sum();
    return IntStream.range(0, direction.length).filter(v -> effect(direction, v) > least);
  }

  private double effect(double[] direction, int v) {
    int column = subspace.column(v);
    if (direction[v] == 0 || column == 0 || column == subspace.layout().stride()) {
      return 0;
    }
    double[] classes = coordinates.columns().summary().classWeights();
    int output = v / subspace.columns().length;
    boolean absent =
        subspace.layout().outputs() > 1 && (output >= classes.length || classes[output] == 0);
    return absent ? 0 : Math.abs(direction[v]) * coordinates.columns().range(column - 1);
  }

  private boolean endless(double[] direction, int sign) {
    return IntStream.range(0, direction.length)
        .allMatch(v -> direction[v] == 0 || endless(v, sign * direction[v]));
  }

  /** Whether a variable can go one way for ever at no cost in penalty. */
  private boolean endless(int v, double way) {
    int index = subspace.index(v);
    return coordinates.unpenalised(index)
        && Double.isInfinite(way > 0 ? net.upper()[index] : net.lower()[index]);
  }
}
