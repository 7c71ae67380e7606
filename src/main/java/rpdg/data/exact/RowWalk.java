package rpdg.data.exact;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.linalg.WideSums;
import rpdg.problem.Shape;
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
  private final Shape shape;
  private final List<Block> blocks;
  private final Cursor cursor;
  private final WideSums moved;
  private final double[] move;
  private int block;
  private int row;

  RowWalk(Site site, List<Block> blocks) {
    this.site = site;
    this.shape = site.shape();
    this.blocks = blocks;
    this.loss = Expansion.of(site.family(), site.easing());
    this.margins = new WideSums(shape.outputs());
    this.moved = new WideSums(shape.outputs());
    this.move = new double[shape.outputs()];
    this.columns = new int[shape.stride() + 1];
    this.values = new double[columns.length];
    this.cursor = new Cursor(blocks.get(0), 1);
  }

  /** Goes to the next row without expanding its loss. */
  boolean advance() {
    row++;
    while (row >= cursor.batch().count) {
      row = 0;
      if (!cursor.next()) {
        if (block + 1 == blocks.size()) {
          return false;
        }
        cursor.open(blocks.get(++block));
      }
    }
    size = cursor.copyRow(row, columns, values);
    label = cursor.batch().labels[row];
    weight = cursor.batch().weights[row] / site.totalWeight();
    return true;
  }

  boolean next() {
    if (!advance()) {
      return false;
    }
    multiply(site.model(), cursor.offset(row), margins);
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
    if (shape.scale()) {
      columns[size] = shape.stride();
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
    for (int start = 0; start < shape.scalePlace(); start += shape.stride()) {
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
    for (int k = 0; k < shape.outputs(); k++) {
      out.set(k, offset);
      int start = k * shape.stride();
      for (int e = 0; e < size; e++) {
        out.add(k, values[e], x[start + columns[e]]);
      }
    }
  }
}
