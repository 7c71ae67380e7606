package rpdg.linear.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.DataSummary;
import rpdg.data.block.ReadStatistics;
import rpdg.data.exact.Subspace;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LabelSizes;
import rpdg.linear.model.LinearSum;
import rpdg.problem.Finding;
import rpdg.problem.Layout;

/** Names what may have kept a fit from a proof, from the sizes in the data and in the model. */
final class Causes {
  /** Numbers this many times apart leave too few digits for a usual tolerance. */
  private static final double FAR = 1e7;

  private static final double LEAST_TOLERANCE = 1e-12;

  private Causes() {}

  /**
   * Takes the fit's best point.
   *
   * @param suspects columns whose curvature the exact steps found weak
   */
  static List<Finding> of(
      LinearSum sum, Coordinates coordinates, double[] x, double tolerance, int[] suspects) {
    List<Finding> causes = new ArrayList<>();
    ColumnStatistics table = coordinates.columns();
    ReadStatistics rows = table.totals();
    if (rows.greatestWeight() > FAR * rows.leastWeight()) {
      causes.add(
          cause(
              "the weights run from "
                  + number(rows.leastWeight())
                  + " to "
                  + number(rows.greatestWeight())
                  + ", so rounding hides the light rows. Narrow that range."));
    }
    LabelSizes labels = sum.scales().labels();
    DataSummary data = table.summary();
    double greatest = Math.max(data.labelMax(), -data.labelMin());
    boolean farLabels = greatest > FAR * labels.typical();
    if (farLabels) {
      causes.add(
          cause(
              "the labels reach "
                  + number(greatest)
                  + ", though most differ by about "
                  + number(labels.typical())
                  + ". Check the far ones, or subtract a constant."));
    }
    Layout layout = coordinates.layout();
    double unit = labels.marginUnit() * labels.linkUnit();
    IntStream large =
        IntStream.range(0, layout.coefficients())
            .filter(index -> !farLabels && reach(table, layout, x, index) > FAR * unit)
            .map(index -> index % layout.stride());
    Finding features =
        about(
            "A likely cause: rounding hides the effect of %s. Look for far outliers, for values far"
                + " from 0, and for columns that nearly agree, whose difference may serve instead.",
            coordinates, IntStream.concat(large, Arrays.stream(suspects)));
    if (!features.features().isEmpty()) {
      causes.add(features);
    }
    if (sum.family().positiveMargins()) {
      causes.add(
          cause(
              "this link allows only margins above 0, and the best model may lie on that edge."
                  + " The log link has no edge."));
    } else if (!sum.family().convex()) {
      causes.add(cause("this family and link are not convex, and may have no optimum here."));
    }
    if (tolerance < LEAST_TOLERANCE && sum.family().convex()) {
      causes.add(cause("a tolerance of " + number(tolerance) + " is within reach of rounding."));
    }
    return causes;
  }

  /** The most that a coefficient adds to a margin. */
  private static double reach(ColumnStatistics table, Layout layout, double[] x, int index) {
    int j = index % layout.stride() - 1;
    return j < 0 ? 0 : Math.abs(x[index]) * table.magnitude(j);
  }

  /** The columns of weak directions, and those whose range is far beyond the rows that matter. */
  static int[] suspects(Quadratic model, Basis basis, ColumnStatistics table) {
    Subspace subspace = model.subspace;
    double[][] curvature = model.loss.matrix();
    return IntStream.range(0, subspace.size())
        .filter(v -> subspace.column(v) > 0 && subspace.column(v) < subspace.layout().stride())
        .filter(
            v -> {
              int intercept = v - v % subspace.columns().length;
              double usual = Math.sqrt(curvature[v][v] / curvature[intercept][intercept]);
              return (usual > 0 && table.range(subspace.column(v) - 1) > FAR * usual)
                  || basis.weak().stream().anyMatch(direction -> direction[v] != 0);
            })
        .map(subspace::column)
        .distinct()
        .toArray();
  }

  /** Takes columns as the solver numbers them. The intercept's and the scale's are passed over. */
  static Finding about(String text, Coordinates coordinates, IntStream columns) {
    int[] inData = coordinates.columns().columns();
    return new Finding(
        text,
        columns
            .filter(j -> j > 0 && j <= inData.length)
            .mapToObj(j -> inData[j - 1])
            .distinct()
            .sorted()
            .toList());
  }

  static Finding tooWide() {
    return Finding.of(
        "Nothing proves this fit: some coefficients have no penalty, and there are more than the "
            + Subspaces.MOST
            + " that can be checked exactly. Penalise every coefficient.");
  }

  private static Finding cause(String text) {
    return Finding.of("A likely cause: " + text);
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.3g", value);
  }
}
