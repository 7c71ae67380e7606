package rpdg.data.entity;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import rpdg.linalg.Vectors;

/**
 * A block's rows with all absorbed effects projected out of their features. By Frisch, Waugh and
 * Lovell's theorem, the features' coefficients have the same errors on these rows as in the whole
 * model.
 *
 * @param directions for each feature, 1 in its place in the head, less the effects that explain it
 * @param coefficients the features'
 */
public record WithinRows(Bundle directions, double[] coefficients) implements Serializable {
  /** Makes what stands for a row. Its offset holds all of its margin that the features do not. */
  public interface WithinRow<R> extends Serializable {
    R make(double[] features, double label, double weight, double offset, long[] clusters);
  }

  public <R> Iterator<R> of(Shards.Extended<EntityBlock, Elimination> shard, WithinRow<R> maker) {
    EntityBlock rows = shard.base();
    int count = directions.count();
    Projection projection = new Projection(rows, shard.added(), count);
    return new Iterator<>() {
      private int run;
      private int row;

      @Override
      public boolean hasNext() {
        return row < rows.rows();
      }

      @Override
      public R next() {
        if (row == rows.runs[run]) {
          projection.of(run++, directions);
        }
        int from = (row - rows.runs[run - 1]) * count;
        double[] features = Arrays.copyOfRange(projection.residuals, from, from + count);
        double offset = shard.added().margins[row] - Vectors.dot(features, coefficients);
        long[] clusters = Arrays.copyOfRange(rows.clusters, row * rows.ways, (row + 1) * rows.ways);
        return maker.make(features, rows.labels[row], rows.weights[row++], offset, clusters);
      }
    };
  }
}
