package rpdg.linear.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.penalty.PenaltySpec;

/**
 * The columns that do not vary, so that the data says nothing about them. Each gets coefficient 0,
 * or what its prior suggests, or the bound nearest to that.
 */
final class FixedColumns {
  private final ModelSpec model;

  /** Those that may get a coefficient other than 0, ascending. */
  private final int[] columns;

  private final double[][] values;
  private final double[] margins;
  private double penalty;

  FixedColumns(ColumnStatistics table, ModelSpec model) {
    this.model = model;
    this.columns = candidates(table, model);
    int outputs = model.family().outputs();
    this.values = new double[outputs][columns.length];
    this.margins = new double[outputs];
    for (int k = 0; k < outputs; k++) {
      for (int i = 0; i < columns.length; i++) {
        values[k][i] = settle(k, columns[i]);
      }
    }
    for (ColumnStatistics.ConstantColumn constant : table.constants()) {
      int i = Arrays.binarySearch(columns, constant.column());
      for (int k = 0; i >= 0 && k < outputs; k++) {
        margins[k] += constant.value() * values[k][i];
      }
    }
  }

  private static int[] candidates(ColumnStatistics table, ModelSpec model) {
    int width = table.summary().width();
    Bounds bounds = model.bounds();
    BitSet candidates = new BitSet();
    if (bounds.lower().others() > 0 || bounds.upper().others() < 0) {
      candidates.set(0, width);
    }
    Coefficients prior = model.penalty().prior();
    IntStream.concat(
            Arrays.stream(prior == null ? new int[0] : prior.columns()),
            IntStream.concat(
                Arrays.stream(bounds.lower().columns()), Arrays.stream(bounds.upper().columns())))
        .filter(column -> column < width)
        .forEach(candidates::set);
    Arrays.stream(table.columns()).forEach(candidates::clear);
    return candidates.stream().toArray();
  }

  private double settle(int output, int column) {
    PenaltySpec net = model.penalty();
    Coefficients prior = net.prior();
    double centre = prior == null || net.l2() == 0 ? 0 : prior.get(output, column);
    double wanted =
        centre == 0
            ? 0
            : Math.copySign(Math.max(0, Math.abs(centre) - net.l1() / net.l2()), centre);
    double value = Coordinates.interval(model.bounds(), output, column).clamp(wanted);
    // Under standardization a column without spread carries no penalty.
    if (net.scaling() == PenaltySpec.Scaling.NONE) {
      double pull = value - centre;
      penalty += net.factor(column) * (net.l1() * Math.abs(value) + net.l2() / 2 * pull * pull);
    }
    return value;
  }

  int[] columns() {
    return columns;
  }

  double[] values(int output) {
    return values[output];
  }

  /** What these columns add to every row's margin. */
  double margin(int output) {
    return margins[output];
  }

  double penalty() {
    return penalty;
  }
}
