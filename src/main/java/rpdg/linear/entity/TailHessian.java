package rpdg.linear.entity;

import org.jspecify.annotations.Nullable;
import rpdg.data.entity.Bundle;
import rpdg.data.entity.TailMatrix;

/**
 * Multiplies by the loss's Hessian in the tail, at one point. A product is a pass until the passes
 * have cost what reading the whole matrix does. If that is sparse, the driver then does the rest.
 */
final class TailHessian {
  /** These take 48 MB. */
  private static final int MOST_ENTRIES = 1 << 22;

  private final EntityPoint point;
  private final Meter meter;
  private long passes;
  private @Nullable TailMatrix matrix;

  TailHessian(EntityPoint point, Meter meter) {
    this.point = point;
    this.meter = meter;
  }

  /** Takes so many vectors side by side. */
  double[] times(double[] vectors, int count) {
    EntityData data = point.data();
    long reach = point.sums().reach;
    if (matrix == null
        && reach > 0
        && passes * data.totals().rows() >= reach
        && !data.dense().get()) {
      read(data);
    }
    if (matrix != null) {
      meter.tick();
      return matrix.times(vectors, count);
    }
    meter.pass();
    passes++;
    return point
        .rows()
        .sum(new Bundle(count, new double[0], vectors)::curvatureTimes, vectors.length);
  }

  /**
   * A matrix with more entries than the rows have would be slower than they are. Finding that out
   * counts as no pass, since a fit that resumes has to find it out again.
   */
  private void read(EntityData data) {
    int limit = (int) Math.min(MOST_ENTRIES, data.totals().rows() * data.layout().inTail().size());
    TailMatrix found =
        point
            .rows()
            .reduce(
                shard -> TailMatrix.of(shard, limit),
                TailMatrix::plus,
                (long) (Double.BYTES + Integer.BYTES) * limit);
    data.dense().set(!found.whole());
    if (found.whole()) {
      meter.pass();
      matrix = found;
    }
  }
}
