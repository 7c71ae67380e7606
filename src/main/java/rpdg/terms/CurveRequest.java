package rpdg.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.terms.curve.Axis;
import rpdg.terms.curve.CurveForm;
import rpdg.terms.curve.Piecewise;
import rpdg.terms.curve.ValueCounts;

/**
 * Asks for one {@link SmoothTerm}. Values that never vary have no curve, and stay one number.
 *
 * @param functions the most B-splines
 * @param period 0 unless the curve is a cycle
 */
public record CurveRequest(
    String name, Expression value, int functions, int degree, double period, CurveForm form)
    implements TermRequest {
  CurveRequest as(CurveForm other) {
    return new CurveRequest(name, value, functions, degree, period, other);
  }

  @Override
  public Map<String, Need> needs() {
    return value.needs();
  }

  @Override
  public List<TermRequest> parts() {
    TermRequest sample = new ValueSample.SampleRequest(value);
    return value.computed() ? List.of(new ComputedRequest(value), sample) : List.of(sample);
  }

  private ValueSample sample(TrainingTable table) {
    return (ValueSample) table.summary(new ValueSample.SampleRequest(value));
  }

  private Axis axis(ValueCounts values) {
    return period > 0
        ? Axis.ofCycle(values, functions, degree, period)
        : Axis.of(values, functions, degree);
  }

  /** The means take a read of the rows only if the sample lacks some values. */
  @Override
  public @Nullable SummaryMaker summary(TrainingTable table) {
    if (sample(table).whole()) {
      return null;
    }
    LearntValues values = LearntValues.of(value, table);
    double fill = values.fill();
    Axis axis = axis(sample(table).counts(fill));
    ValueReader reader = values.quantity().reader(table::reader, cells -> fill);
    return () -> new SplineSums(axis, reader);
  }

  @Override
  public List<Term> learn(TrainingTable table) {
    LearntValues values = LearntValues.of(value, table);
    ValueCounts counts = sample(table).counts(values.fill());
    if (counts.size() < 2) {
      return List.of(values.number(name));
    }
    Axis axis = axis(counts);
    SplineSums sums =
        sample(table).whole() ? new SplineSums(axis, counts) : (SplineSums) table.summary(this);
    return List.of(
        new SmoothTerm(name, values.quantity(), values.fill(), axis, form, sums.means()));
  }

  /** Each B-spline's sum over the rows. As in mgcv, their weights play no part in the centring. */
  private static final class SplineSums implements RowSummary {
    private static final long serialVersionUID = 1;

    private final transient Axis axis;
    private final transient Piecewise splines;
    private final transient ValueReader reader;
    private final double[] sums;

    SplineSums(Axis axis, ValueReader reader) {
      this.axis = axis;
      this.reader = reader;
      splines = axis.splines();
      sums = new double[axis.functions()];
    }

    SplineSums(Axis axis, ValueCounts values) {
      this(axis, cells -> Double.NaN);
      IntStream.range(0, values.size()).forEach(at -> add(values.value(at), values.rows(at)));
    }

    @Override
    public void add(@Nullable Object[] cells, double weight) {
      add(reader.value(cells), 1);
    }

    private void add(double value, double rows) {
      double place = axis.place(value);
      int interval = splines.interval(place);
      double way = splines.way(interval, place);
      for (int function : splines.present(interval)) {
        sums[function] += rows * splines.value(function, interval, way);
      }
    }

    @Override
    public void merge(RowSummary later) {
      Vectors.axpy(1, ((SplineSums) later).sums, sums);
    }

    /** They are rounded, so that the order of the rows seldom changes a feature's bits. */
    List<Double> means() {
      double rows = Arrays.stream(sums).sum();
      double[] units =
          Arrays.stream(sums).map(sum -> Math.rint(0x1p32 * Math.abs(sum) / rows)).toArray();
      double all = Arrays.stream(units).sum();
      return Arrays.stream(units).mapToObj(unit -> unit / all).toList();
    }
  }
}
