package rpdg.job.review;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.CellRow;
import rpdg.job.features.PlainCells;
import rpdg.job.features.PreparedData;
import rpdg.terms.Design;
import rpdg.terms.GapTerm;
import rpdg.terms.NumberTerm;
import rpdg.terms.Term;
import rpdg.terms.cell.Variable;

/**
 * Takes from a row the cells that curves read. Where those are all plain numbers, the encoded row
 * has them, and the table need not be read again.
 *
 * @param plain null where it need not
 * @param features each number's own feature, if it need not
 * @param gaps the feature that marks each one's gaps, or -1
 */
record CurveCells(@Nullable PlainCells plain, int[] features, int[] gaps) implements Serializable {
  static final CurveCells NONE = new CurveCells(null, new int[0], new int[0]);

  private static final @Nullable String[] NO_LEVELS = new String[0];

  /** A row's numbers, with NaN for a gap, and its levels. */
  record RowCells(double[] numbers, @Nullable String[] levels) {}

  static CurveCells of(EffectPlan plan, PreparedData data) {
    Design design = data.preparation().design();
    Map<List<Variable>, Integer> own = new HashMap<>();
    Map<List<Variable>, Integer> marks = new HashMap<>();
    for (int at = 0; at < design.terms().size(); at++) {
      Term term = design.terms().get(at);
      if (term instanceof GapTerm) {
        marks.put(term.variables(), design.slice(at).start());
      } else if (term instanceof NumberTerm number && !number.quantity().computed()) {
        own.put(term.variables(), design.slice(at).start());
      }
    }
    int[] features =
        plan.numbers().stream().mapToInt(each -> own.getOrDefault(List.of(each), -1)).toArray();
    int[] gaps =
        plan.numbers().stream().mapToInt(each -> marks.getOrDefault(List.of(each), -1)).toArray();
    boolean encoded = plan.levels().isEmpty() && Arrays.stream(features).allMatch(at -> at >= 0);
    return new CurveCells(
        encoded ? null : PlainCells.of(data, ListUtils.union(plan.numbers(), plan.levels())),
        features,
        gaps);
  }

  JavaRDD<CellRow> rows(PreparedData data) {
    return plain == null ? CellRow.bare(data.rows()) : CellRow.of(data);
  }

  RowCells of(CellRow row) {
    double[] numbers = new double[features.length];
    if (plain == null) {
      Vector encoded = row.encoded().features;
      Arrays.setAll(
          numbers,
          at ->
              gaps[at] >= 0 && encoded.apply(gaps[at]) == 1
                  ? Double.NaN
                  : encoded.apply(features[at]));
      return new RowCells(numbers, NO_LEVELS);
    }
    @Nullable Object[] cells = plain.from(row.cells());
    Arrays.setAll(numbers, at -> cells[at] instanceof Double value ? value : Double.NaN);
    return new RowCells(
        numbers,
        cells.length == numbers.length
            ? NO_LEVELS
            : Arrays.copyOfRange(cells, numbers.length, cells.length, String[].class));
  }
}
