package rpdg.terms;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rpdg.terms.TermRequest.RowSummary;
import rpdg.terms.curve.ValueCounts;

/**
 * A number's different values and their rows. Of very many it keeps the ends and those with the
 * least hashes, which is a fair sample that does not depend on the rows' order or partitions.
 */
final class ValueSample implements RowSummary {
  private static final long serialVersionUID = 1;
  private static final int MOST = 4096;

  /** Asks for no term, but for the sample. */
  record SampleRequest(Expression value) implements TermRequest {
    @Override
    public Map<String, Need> needs() {
      return value.needs();
    }

    @Override
    public SummaryMaker summary(TrainingTable table) {
      ValueReader reader = value.valuedIn(table, "s()").reader(table::reader, cells -> Double.NaN);
      return () -> new ValueSample(reader);
    }

    @Override
    public List<Term> learn(TrainingTable table) {
      return List.of();
    }
  }

  private final transient ValueReader reader;

  /** The rows of each value whose hash starts with {@link #halvings} zeros. */
  private final Map<Double, long[]> kept = new HashMap<>();

  private int halvings;
  private long gaps;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  private ValueSample(ValueReader reader) {
    this.reader = reader;
  }

  @Override
  public void add(@Nullable Object[] cells, double weight) {
    // Adding 0 turns -0 into 0.
    double value = reader.value(cells) + 0.0;
    if (Double.isNaN(value)) {
      gaps++;
    } else {
      min = Math.min(min, value);
      max = Math.max(max, value);
      count(value, 1);
    }
  }

  private void count(double value, long rows) {
    if (drawn(value)) {
      kept.computeIfAbsent(value, absent -> new long[1])[0] += rows;
      while (kept.size() > MOST) {
        thin(halvings + 1);
      }
    }
  }

  private boolean drawn(double value) {
    long hash = new SplittableRandom(Double.doubleToRawLongBits(value)).nextLong();
    return Long.numberOfLeadingZeros(hash) >= halvings;
  }

  private void thin(int times) {
    halvings = Math.max(halvings, times);
    kept.keySet().removeIf(value -> !drawn(value));
  }

  @Override
  public void merge(RowSummary other) {
    ValueSample later = (ValueSample) other;
    gaps += later.gaps;
    min = Math.min(min, later.min);
    max = Math.max(max, later.max);
    thin(later.halvings);
    later.kept.forEach((value, rows) -> count(value, rows[0]));
  }

  /** Whether it has every value. */
  boolean whole() {
    return halvings == 0;
  }

  /** The values, of which one stands in for the gaps. */
  ValueCounts counts(double fill) {
    SortedMap<Double, Double> counts = new TreeMap<>();
    kept.forEach((value, rows) -> counts.put(value, (double) rows[0]));
    if (!whole()) {
      counts.putIfAbsent(min, 1.0);
      counts.putIfAbsent(max, 1.0);
    }
    if (gaps > 0) {
      counts.merge(fill + 0.0, Math.scalb((double) gaps, -halvings), Double::sum);
    }
    return new ValueCounts(counts);
  }
}
