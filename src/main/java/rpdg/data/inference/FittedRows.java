package rpdg.data.inference;

import java.util.Iterator;
import rpdg.data.block.Block;
import rpdg.data.block.RowCursor;

/** Goes through stored rows, and gives each one's margin and regressors. */
final class FittedRows {
  final Regressors.RegressorRow entries;
  double margin;
  double label;
  double weight;

  private final FittedModel fit;
  private final RowCursor rows;
  private final int[] indices;
  private final double[] stored;

  FittedRows(FittedModel fit, Iterator<Block> blocks) {
    this.fit = fit;
    rows = new RowCursor(blocks, fit.model());
    entries = fit.regressors().new RegressorRow();
    indices = new int[fit.model().length + 1];
    stored = new double[indices.length];
  }

  boolean next() {
    if (!rows.next()) {
      return false;
    }
    margin = rows.margin(0);
    label = rows.label();
    weight = rows.weight();
    entries.set(indices, stored, rows.copy(indices, stored));
    return true;
  }

  /** The expected curvature of the row's weighted loss in its margin. */
  double curvature() {
    return weight * fit.likelihood().glm().information(margin);
  }

  /**
   * Turns the entries into the row's score, the gradient of its weighted loss. The weight follows
   * as a last variable, so that sums of scores can be centred afterwards.
   */
  void score() {
    double slope = weight * fit.likelihood().loss().slope(margin, label);
    for (int e = 0; e < entries.count; e++) {
      entries.values[e] *= slope;
    }
    entries.append(fit.regressors().size(), weight);
  }
}
