package rpdg.terms;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.util.QuantileSummaries;
import org.jspecify.annotations.Nullable;
import rpdg.terms.TermRequest.RowSummary;

/**
 * Finds a spline's knots by the sketch behind Spark's {@code approxQuantile}. It takes only the
 * values between the column's ends, so a column that is mostly 0 gets its knots too.
 */
final class Knots implements RowSummary {
  private static final long serialVersionUID = 1;

  /** In rank, as a share of the rows. */
  private static final double ERROR = 1e-3;

  private final transient ValueReader column;
  private final double min;
  private final double max;
  private QuantileSummaries sketch =
      new QuantileSummaries(
          QuantileSummaries.defaultCompressThreshold(),
          ERROR,
          new QuantileSummaries.Stats[0],
          0,
          true);

  Knots(ValueReader column, double min, double max) {
    this.column = column;
    this.min = min;
    this.max = max;
  }

  @Override
  public void add(@Nullable Object[] cells, double weight) {
    double value = column.value(cells);
    if (value > min && value < max) {
      sketch = sketch.insert(value);
    }
  }

  @Override
  public void merge(RowSummary later) {
    sketch = sketch.merge(((Knots) later).sketch);
  }

  /** So many evenly spaced quantiles, or none if no value lies between the ends. */
  List<Double> quantiles(int count) {
    return IntStream.rangeClosed(1, sketch.count() > 0 ? count : 0)
        .mapToObj(k -> (double) sketch.query(k / (count + 1.0)).get() + 0.0)
        .toList();
  }

  /** A sketch must be compressed before it is merged or asked, and then travels lighter too. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    sketch = sketch.compress();
    out.defaultWriteObject();
  }
}
