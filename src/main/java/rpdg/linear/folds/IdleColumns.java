package rpdg.linear.folds;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics.ConstantColumn;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.penalty.PenaltySpec;

/**
 * The stored columns that vary only within the fold that is left out. A fit of the training rows
 * alone would not store them, and would give each the coefficient nearest to 0.
 */
final class IdleColumns {
  private IdleColumns() {}

  /**
   * Holds them there. A penalty does that for a column of zeros, and leaves the solver its methods
   * for problems without bounds; the others get bounds.
   */
  static ModelSpec held(ModelSpec model, ConstantColumn[] idle) {
    PenaltySpec penalty = model.penalty();
    int[] loose =
        Arrays.stream(idle)
            .filter(
                each ->
                    each.value() != 0
                        || penalty.factor(each.column()) * (penalty.l1() + penalty.l2()) == 0)
            .mapToInt(ConstantColumn::column)
            .sorted()
            .toArray();
    if (loose.length == 0) {
      return model;
    }
    Bounds box = model.bounds();
    Bounds held = new Bounds(held(model, box.lower(), loose), held(model, box.upper(), loose));
    return new ModelSpec(model.family(), model.intercept(), penalty, held, model.start());
  }

  private static Bounds.Side held(ModelSpec model, Bounds.Side side, int[] loose) {
    Bounds box = model.bounds();
    int[] columns =
        IntStream.concat(Arrays.stream(side.columns()), Arrays.stream(loose))
            .sorted()
            .distinct()
            .toArray();
    double[][] values = new double[model.family().outputs()][columns.length];
    for (int k = 0; k < values.length; k++) {
      for (int i = 0; i < columns.length; i++) {
        int column = columns[i];
        values[k][i] =
            Arrays.binarySearch(loose, column) < 0
                ? side.get(k, column)
                : Math.max(box.lower().get(k, column), Math.min(0, box.upper().get(k, column)));
      }
    }
    return new Bounds.Side(side.others(), columns, values, side.intercepts());
  }
}
