package rpdg.data.block;

import java.util.Iterator;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Family;

/** Goes through blocks one row at a time, for sums that are too irregular for the kernels. */
public final class RowCursor {
  private final Iterator<Block> blocks;
  private final Function<Block, Cursor> opener;
  private final double @Nullable [] model;
  private @Nullable Cursor cursor;
  private Batch batch = new Batch(0);
  private int row;

  /** Takes the model of one output whose margins are wanted, if any are. */
  public RowCursor(Iterator<Block> blocks, double @Nullable [] model) {
    this(blocks, first -> new Cursor(first, 1), model);
  }

  public RowCursor(Iterator<Block> blocks, Family family, double[] model) {
    this(blocks, first -> new Cursor(first, family), model);
  }

  private RowCursor(
      Iterator<Block> blocks, Function<Block, Cursor> opener, double @Nullable [] model) {
    this.blocks = blocks;
    this.opener = opener;
    this.model = model;
  }

  public boolean next() {
    for (row++; row >= batch.count; row = 0) {
      if (cursor != null && cursor.next()) {
        if (model != null) {
          cursor.margins(model);
        }
      } else if (blocks.hasNext()) {
        Block block = blocks.next();
        cursor = cursor == null ? opener.apply(block) : cursor;
        cursor.open(block);
        batch = cursor.batch();
      } else {
        return false;
      }
    }
    return true;
  }

  public double label() {
    return batch.labels[row];
  }

  public double weight() {
    return batch.weights[row];
  }

  public double offset() {
    return Objects.requireNonNull(cursor).offset(row);
  }

  /** See {@link Family#centre}. */
  public double centre() {
    return batch.centres[row];
  }

  public double margin(int output) {
    return batch.margins[output * Batch.CAPACITY + row];
  }

  /** See {@link Cursor#copyRow}. */
  public int copy(int[] indices, double[] entries) {
    return Objects.requireNonNull(cursor).copyRow(row, indices, entries);
  }
}
