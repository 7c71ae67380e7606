package rpdg.data.exact;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.RowCursor;
import rpdg.linalg.WideSums;
import rpdg.problem.Layout;
import rpdg.problem.loss.Expansion;

/** Goes through a partition's rows, and expands each one's loss at a site. */
final class RowWalk {
  final Expansion loss;
  final WideSums margins;

  /** The row's entries that are not 0, from the intercept's. */
  final int[] columns;

  final double[] values;
  int size;
  double label;
  double weight;

  private final Site site;
  private final Layout layout;
  private final RowCursor rows;
  private final WideSums moved;
  private final double[] move;

  RowWalk(Site site, List<Block> blocks) {
    this.site = site;
    this.layout = site.layout();

    this.loss = Expansion.of(site.family(), site.easing());
    this.margins = new WideSums(layout.outputs());
    this.moved = new WideSums(layout.outputs());
    this.move = new double[layout.outputs()];
    this.columns = new int[layout.stride() + 1];
    this.values = new double[columns.length];
    this.rows = new RowCursor(blocks.iterator(), null);
  }

  /** Goes to the next row without expanding its loss. */
  boolean advance() {
    if (!rows.next()) {
      return false;
    }
    size = rows.copy(columns, values);
    label = rows.label();
    weight = rows.weight() / site.totalWeight();
    return true;
  }

  boolean next() {
    if (!advance()) {
      return false;
    }
    multiply(site.model(), rows.offset(), margins);
    loss.begin(label, weight, margins);
    for (double[] step : site.blocked()) {
      moveOf(step, move);
      loss.keep(after(move, 1));
    }
    loss.expand(margins, site.scale());
    return true;
  }

  /** Adds the entry by which the scale acts on the row's slope as a coefficient does. */
  void appendScale() {
    if (layout.scale()) {
      columns[size] = layout.stride();
      values[size++] = -loss.slope(0);
    }
  }

  /** Sets what a step does to the margins. */
  void moveOf(double[] step, double[] out) {
    multiply(step, 0, moved);
    for (int k = 0; k < out.length; k++) {
      out[k] = out.length == 1 ? moved.value(k) : moved.difference(k, (int) label);
    }
  }

  /** What rounding a step's entries can do to the margins, however its terms cancel. */
  double roundingOf(double[] step) {
    double terms = 0;
    for (int start = 0; start < layout.coefficients(); start += layout.stride()) {
      for (int e = 0; e < size; e++) {
        terms += Math.abs(values[e] * step[start + columns[e]]);
      }
    }
    return 4 * Math.ulp(1.0) * terms;
  }

  /** The margins after a multiple of a move, until the next call. */
  WideSums after(double[] by, double length) {
    for (int k = 0; k < by.length; k++) {
      moved.set(k, margins);
      moved.add(k, by[k], length);
    }
    return moved;
  }

  private void multiply(double[] x, double offset, WideSums out) {
    for (int k = 0; k < layout.outputs(); k++) {
      out.set(k, offset);
      int start = k * layout.stride();
      for (int e = 0; e < size; e++) {
        out.add(k, values[e], x[start + columns[e]]);
      }
    }
  }
}
