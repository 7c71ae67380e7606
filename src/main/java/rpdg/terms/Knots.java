package rpdg.terms;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.TreeSet;
import org.apache.spark.sql.catalyst.util.QuantileSummaries;
import org.jspecify.annotations.Nullable;
import rpdg.terms.TermRequest.RowSummary;
import rpdg.terms.cell.CellReader;

/**
 * Finds a spline's knots by the sketch behind Spark's {@code approxQuantile}. It takes only the
 * values between the column's ends, so a column that is mostly 0 gets its knots too.
 */
final class Knots implements RowSummary {
  private static final long serialVersionUID = 1;

  /** In rank, as a share of the rows. */
  private static final double ERROR = 1e-3;

  private final CellReader column;
  private final double min;
  private final double max;
  private QuantileSummaries sketch =
      new QuantileSummaries(
          QuantileSummaries.defaultCompressThreshold(),
          ERROR,
          new QuantileSummaries.Stats[0],
          0,
          true);

  Knots(CellReader column, double min, double max) {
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

  /** The ends, and the different ones of so many evenly spaced quantiles. */
  List<Double> withInner(int inner) {
    // Adding 0 turns -0 into 0.
    TreeSet<Double> knots = new TreeSet<>(List.of(min + 0.0, max + 0.0));
    for (int k = 1; k <= inner && sketch.count() > 0; k++) {
      knots.add((double) sketch.query(k / (inner + 1.0)).get() + 0.0);
    }
    return List.copyOf(knots);
  }

  /** A sketch must be compressed before it is merged or asked, and then travels lighter too. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    sketch = sketch.compress();
    out.defaultWriteObject();
  }
}
