package rpdg.terms;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.terms.TermRequest.RowSummary;
import rpdg.terms.TrainingTable.ValueFacts;

/** The weighted mean and the range of a number that is computed for each row, NaN being a gap. */
public final class ValueSummary implements RowSummary {
  private static final long serialVersionUID = 1;

  private final transient ValueReader reader;
  private double weight;
  private double mean;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private long gaps;

  public ValueSummary(ValueReader reader) {
    this.reader = reader;
  }

  @Override
  public void add(@Nullable Object[] cells, double rowWeight) {
    double value = reader.value(cells);
    if (Double.isNaN(value)) {
      gaps++;
    } else {
      pool(value, value, value, rowWeight);
    }
  }

  @Override
  public void merge(RowSummary other) {
    ValueSummary later = (ValueSummary) other;
    gaps += later.gaps;
    if (later.weight > 0) {
      pool(later.mean, later.min, later.max, later.weight);
    }
  }

  /** A running mean keeps a constant exactly constant when its gaps are filled. */
  private void pool(double value, double least, double greatest, double valueWeight) {
    weight += valueWeight;
    mean += (value - mean) * (valueWeight / weight);
    min = Math.min(min, least);
    max = Math.max(max, greatest);
  }

  /** The mean and the ends are 0 if no row has a value. */
  public ValueFacts facts() {
    return new ValueFacts(
        mean, gaps > 0, gaps, weight > 0 ? min : 0, weight > 0 ? max : 0, false, Map.of());
  }
}
