package rpdg.data.entity;

import java.io.Serializable;
import java.util.Arrays;
import rpdg.linalg.Vectors;

/**
 * The loss's value and derivatives in the driver's vector, with the local effects eliminated. With
 * X the rows, Z the local effects' columns and W the curvatures, the Hessian is {@code X'WX - B'
 * inverse(D) B}, where {@code B = Z'WX}. Of its block for the tail, only the diagonal is formed.
 */
public final class NormalEquations implements Serializable {
  private static final long serialVersionUID = 1;

  private final int head;

  /** The sum of the weighted losses. */
  public double loss;

  /** That over the rows of the different places in the tail that their local entity has. */
  public long reach;

  /** That of the squares of each local effect. */
  public final double[] localSquares;

  public final double[] gradient;

  /** The Hessian's diagonal, and what that would be without the elimination. */
  public final double[] diagonal;

  public final double[] gross;

  /** The Hessian's columns for the head, one row after another. */
  public final double[] columns;

  /**
   * With v the values of one local effect, the others being 0: {@code B' inverse(D) v} for each
   * such effect, and {@code v' inverse(D) v} for each pair.
   */
  public final double[][] pulls;

  public final double[][] overlaps;

  private NormalEquations(EntityBlock rows) {
    head = rows.head;
    int size = head + rows.tail;
    localSquares = new double[rows.local];
    gradient = new double[size];
    diagonal = new double[size];
    gross = new double[size];
    columns = new double[Math.multiplyExact(size, head)];
    pulls = new double[rows.local][size];
    overlaps = new double[rows.local][rows.local];
  }

  public static long bytes(EntityLayout layout) {
    return (long) Double.BYTES
        * (layout.head() + layout.tail())
        * (layout.head() + layout.localWidth() + 3);
  }

  public static NormalEquations of(Shards.Extended<EntityBlock, Elimination> shard) {
    NormalEquations sums = new NormalEquations(shard.base());
    RunSums run = sums.new RunSums(shard.base(), shard.added());
    for (int at = 0; at < shard.base().runCount(); at++) {
      run.add(at);
    }
    sums.mirror();
    return sums;
  }

  /** Each pair of the head's columns was added on one side of the diagonal, whichever it was. */
  private void mirror() {
    for (int i = 0; i < head; i++) {
      for (int j = 0; j < i; j++) {
        columns[i * head + j] += columns[j * head + i];
        columns[j * head + i] = columns[i * head + j];
      }
    }
  }

  public NormalEquations plus(NormalEquations later) {
    loss += later.loss;
    reach += later.reach;
    Vectors.axpy(1, later.localSquares, localSquares);
    Vectors.axpy(1, later.gradient, gradient);
    Vectors.axpy(1, later.diagonal, diagonal);
    Vectors.axpy(1, later.gross, gross);
    Vectors.axpy(1, later.columns, columns);
    for (int k = 0; k < pulls.length; k++) {
      Vectors.axpy(1, later.pulls[k], pulls[k]);
      Vectors.axpy(1, later.overlaps[k], overlaps[k]);
    }
    return this;
  }

  /** Adds one run after another. */
  private final class RunSums {
    private final EntityBlock rows;
    private final Elimination at;
    private final int width;

    /** A row's entries: the intercept, the features, and then those in the tail. */
    private final int[] indices;

    private final double[] entries;

    /** The run's B, by column, and the columns that it has: of the head, and of the tail. */
    private final double[] cross;

    private final int[] lastRun;
    private final int[] ofHead;
    private final int[] ofTail;
    private int inHead;
    private int inTail;
    private final double[] column;
    private final double[] solved;

    RunSums(EntityBlock rows, Elimination at) {
      this.rows = rows;
      this.at = at;
      width = rows.local;
      indices = new int[head + rows.inTail];
      entries = new double[indices.length];
      entries[0] = 1;
      cross = new double[gradient.length * width];
      lastRun = new int[gradient.length];
      ofHead = new int[head];
      ofTail = new int[rows.tail];
      column = new double[width];
      solved = new double[width];
    }

    void add(int run) {
      inHead = 0;
      inTail = 0;
      for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
        loss += rows.weights[row] * at.loss.value(at.margins[row], rows.labels[row]);
        addRow(run, row);
      }
      reach += (long) inTail * (rows.runs[run + 1] - rows.runs[run]);
      for (int i = 0; i < inHead; i++) {
        eliminate(run, ofHead[i], i + 1);
      }
      for (int i = 0; i < inTail; i++) {
        eliminate(run, ofTail[i], inHead);
        Arrays.fill(cross, ofTail[i] * width, (ofTail[i] + 1) * width, 0);
      }
      for (int i = 0; i < inHead; i++) {
        Arrays.fill(cross, ofHead[i] * width, (ofHead[i] + 1) * width, 0);
      }
      for (int k = 0; k < width; k++) {
        double effect = at.effects[run * width + k];
        localSquares[k] += effect * effect;
        for (int l = 0; l < width; l++) {
          overlaps[k][l] +=
              effect * at.inverses[(run * width + k) * width + l] * at.effects[run * width + l];
        }
      }
    }

    private void addRow(int run, int row) {
      int features = 1;
      for (int e = rows.starts[row]; e < rows.starts[row + 1]; e++) {
        indices[features] = rows.columns[e];
        entries[features++] = rows.values[e];
      }
      for (int k = 0; k < rows.inTail; k++) {
        indices[features + k] = head + rows.places[row * rows.inTail + k];
        entries[features + k] = rows.multiplier(row, width + k);
      }
      double curvature = at.curvatures[row];
      double slope = at.slopes[row];
      for (int e = 0; e < features + rows.inTail; e++) {
        int index = indices[e];
        double weighted = curvature * entries[e];
        gradient[index] += slope * entries[e];
        gross[index] += weighted * entries[e];
        diagonal[index] += weighted * entries[e];
        for (int f = Math.min(e, features - 1); f >= 0; f--) {
          columns[index * head + indices[f]] += weighted * entries[f];
        }
        for (int k = 0; k < width; k++) {
          cross[index * width + k] += weighted * rows.multiplier(row, k);
        }
        if (width > 0 && lastRun[index] <= run) {
          lastRun[index] = run + 1;
          if (index < head) {
            ofHead[inHead++] = index;
          } else {
            ofTail[inTail++] = index;
          }
        }
      }
    }

    /**
     * Takes the run's share off a row of the Hessian, in the first few of the run's head columns.
     */
    private void eliminate(int run, int index, int others) {
      for (int k = 0; k < width; k++) {
        column[k] = cross[index * width + k];
      }
      at.solve(run, column, solved, 0);
      for (int k = 0; k < width; k++) {
        diagonal[index] -= solved[k] * column[k];
        pulls[k][index] += solved[k] * at.effects[run * width + k];
        for (int i = 0; i < others; i++) {
          columns[index * head + ofHead[i]] -= solved[k] * cross[ofHead[i] * width + k];
        }
      }
    }
  }
}
