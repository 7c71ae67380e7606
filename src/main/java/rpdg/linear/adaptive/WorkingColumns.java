package rpdg.linear.adaptive;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import rpdg.data.block.ReadStatistics;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;

/**
 * The columns that a wide lasso works on: those that are in use, and as many again of those whose
 * slopes come nearest to freeing them. All others are held at 0.
 *
 * @param columns ascending stored columns
 */
record WorkingColumns(Layout whole, int[] columns) {
  /**
   * An iteration goes through its vectors about this often, and a pass through a stored value once.
   */
  private static final int VISITS = 128;

  /** Fewer columns than this cost an iteration less than its job does. */
  private static final int FEW = 1 << 13;

  /** The size below which leaving out more columns would not speed an iteration up. */
  static int leastSize(LinearSum sum) {
    ReadStatistics rows = sum.coordinates().columns().totals();
    long values = rows.sparseEntries() + rows.denseEntries();
    return (int) Math.min(Integer.MAX_VALUE, Math.max(FEW, values / VISITS));
  }

  /** Chooses them at a point. Where that would be over half of all, it takes all. */
  static WorkingColumns at(Point point, LinearSum sum) {
    double[] pulls = pulls(point, sum);
    long used = Arrays.stream(pulls).filter(Double::isInfinite).count();
    long size = Math.max(2 * used, leastSize(sum));
    IntStream all = IntStream.range(0, pulls.length);
    if (2 * size > pulls.length) {
      return new WorkingColumns(sum.layout(), all.toArray());
    }
    // Columns that tie, such as those of one row, are taken together.
    double least =
        new Percentile()
            .withEstimationType(Percentile.EstimationType.R_1)
            .evaluate(pulls, 100 * (1 - (double) size / pulls.length));
    return new WorkingColumns(sum.layout(), all.filter(j -> pulls[j] >= least).toArray());
  }

  /** For each column, its greatest slope over its L1 term; infinity if it is in use. */
  private static double[] pulls(Point point, LinearSum sum) {
    ElasticNet net = sum.coordinates().net();
    Layout layout = sum.layout();
    double[] pulls = new double[layout.stride() - 1];
    for (int k = 0; k < layout.outputs(); k++) {
      for (int j = 0, at = k * layout.stride() + 1; j < pulls.length; j++, at++) {
        double slope = point.gradient()[at];
        boolean used = point.x()[at] != 0 || net.l1()[at] == 0 || net.ridge().centre()[at] != 0;
        boolean room = slope > 0 ? net.lower()[at] < 0 : net.upper()[at] > 0;
        double pull = room ? Math.abs(slope) / net.l1()[at] : 0;
        pulls[j] = Math.max(pulls[j], used ? Double.POSITIVE_INFINITY : pull);
      }
    }
    return pulls;
  }

  boolean all() {
    return columns.length == whole.stride() - 1;
  }

  /** Their indices in the whole problem, with the intercepts'. */
  int[] indices() {
    int stride = columns.length + 1;
    int[] indices = new int[whole.outputs() * stride];
    Arrays.setAll(
        indices,
        i -> i / stride * whole.stride() + (i % stride == 0 ? 0 : columns[i % stride - 1] + 1));
    return indices;
  }
}
