package rpdg.data.entity;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The matrix by which {@link Bundle#curvatureTimes} multiplies, as compressed sparse rows. Two
 * places share an entry if some local entity has both. So it is sparse where few entities connect
 * the others, which is also where conjugate gradients need many products.
 */
public final class TailMatrix implements Serializable {
  private static final long serialVersionUID = 1;

  private final int limit;
  private final int[] starts;
  private int[] columns = new int[0];
  private double[] values = new double[0];
  private int entries;

  private TailMatrix(int order, int limit) {
    this.limit = limit;
    starts = new int[order + 1];
  }

  /** Multiplies each unit vector by the runs that have its place. It gives up past some entries. */
  public static TailMatrix of(Shards.Extended<EntityBlock, Elimination> shard, int limit) {
    EntityBlock rows = shard.base();
    TailMatrix matrix = new TailMatrix(rows.tail, limit);
    Projection projection = new Projection(rows, shard.added(), 1);
    Bundle unit = new Bundle(1, new double[0], new double[rows.tail]);
    double[] sums = new double[rows.tail];
    int[][] runs = runsByPlace(rows);
    for (int place = 0; place < rows.tail && matrix.whole(); place++) {
      unit.tail()[place] = 1;
      for (int run : runs[place]) {
        projection.of(run, unit);
        projection.addCurvatures(run, sums);
      }
      unit.tail()[place] = 0;
      for (int run : runs[place]) {
        matrix.take(
            sums, rows.places, rows.runs[run] * rows.inTail, rows.runs[run + 1] * rows.inTail);
      }
      matrix.starts[place + 1] = matrix.entries;
    }
    return matrix.trimmed();
  }

  private static int[][] runsByPlace(EntityBlock rows) {
    int[] counts = new int[rows.tail];
    Arrays.stream(rows.places).forEach(place -> counts[place]++);
    int[][] runs = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    Arrays.fill(counts, 0);
    for (int run = 0; run < rows.runCount(); run++) {
      for (int at = rows.runs[run] * rows.inTail; at < rows.runs[run + 1] * rows.inTail; at++) {
        int place = rows.places[at];
        if (counts[place] == 0 || runs[place][counts[place] - 1] != run) {
          runs[place][counts[place]++] = run;
        }
      }
    }
    Arrays.setAll(runs, place -> Arrays.copyOf(runs[place], counts[place]));
    return runs;
  }

  public TailMatrix plus(TailMatrix later) {
    if (!whole() || !later.whole()) {
      return whole() ? later : this;
    }
    TailMatrix sum = new TailMatrix(starts.length - 1, limit);
    double[] sums = new double[starts.length - 1];
    TailMatrix[] both = {this, later};
    for (int place = 0; place < sums.length && sum.whole(); place++) {
      for (TailMatrix part : both) {
        for (int e = part.starts[place]; e < part.starts[place + 1]; e++) {
          sums[part.columns[e]] += part.values[e];
        }
      }
      for (TailMatrix part : both) {
        sum.take(sums, part.columns, part.starts[place], part.starts[place + 1]);
      }
      sum.starts[place + 1] = sum.entries;
    }
    return sum.trimmed();
  }

  /** Moves the sums at a range of places, which may repeat, to the end of the matrix. */
  private void take(double[] sums, int[] places, int from, int to) {
    for (int at = from; at < to; at++) {
      if (sums[places[at]] != 0) {
        if (entries == columns.length) {
          columns = Arrays.copyOf(columns, 2 * entries + 16);
          values = Arrays.copyOf(values, columns.length);
        }
        columns[entries] = places[at];
        values[entries++] = sums[places[at]];
        sums[places[at]] = 0;
      }
    }
  }

  private TailMatrix trimmed() {
    columns = Arrays.copyOf(columns, whole() ? entries : 0);
    values = Arrays.copyOf(values, columns.length);
    return this;
  }

  /** Whether it has stayed within its limit. If not, it holds nothing. */
  public boolean whole() {
    return entries <= limit;
  }

  /** Takes so many vectors side by side, as a {@link Bundle} has them. */
  public double[] times(double[] vectors, int count) {
    double[] product = new double[vectors.length];
    for (int place = 0; place < starts.length - 1; place++) {
      for (int j = 0; j < count; j++) {
        double sum = 0;
        for (int e = starts[place]; e < starts[place + 1]; e++) {
          sum += values[e] * vectors[columns[e] * count + j];
        }
        product[place * count + j] = sum;
      }
    }
    return product;
  }
}
