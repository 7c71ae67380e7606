package rpdg.terms;

import java.util.List;
import java.util.stream.IntStream;
import rpdg.terms.curve.Axis;
import rpdg.terms.curve.CurveForm;
import rpdg.terms.curve.Piecewise;

/**
 * A number or a date as a centred curve, whose {@link Roughness} is penalised. A surface, or a
 * curve for each level, is a {@link CrossTerm} whose first sides are these.
 *
 * @param means that of each B-spline in the training rows
 */
public record SmoothTerm(
    String name, Quantity quantity, double fill, Axis axis, CurveForm form, List<Double> means)
    implements QuantityTerm {
  public SmoothTerm {
    if (means.size() != axis.functions()
        || means.stream().anyMatch(mean -> !(mean >= 0))
        || means.stream().noneMatch(mean -> mean > 0)) {
      throw new IllegalArgumentException("has a smooth whose means do not fit its knots");
    }
  }

  /** Whether a term is what a formula writes as {@code s(...)}: one of these, or their cross. */
  public static boolean makes(Term term) {
    return (term instanceof CrossTerm cross ? cross.sides().get(0).terms().get(0) : term)
        instanceof SmoothTerm;
  }

  Piecewise features() {
    return form.features(axis, means.stream().mapToDouble(mean -> mean).toArray());
  }

  @Override
  public int width() {
    return means.size() - 1;
  }

  @Override
  public String feature(int at) {
    return name + "." + (!form.hasLine(axis) ? at + 1 : at == 0 ? "line" : at);
  }

  @Override
  public TermEncoder encoder(Binder table) {
    ValueReader reader = filled(table);
    Piecewise features = features();
    return (cells, start, row) -> {
      double place = axis.place(reader.value(cells));
      int interval = features.interval(place);
      double way = features.way(interval, place);
      for (int feature : features.present(interval)) {
        double value = features.value(feature, interval, way);
        if (value != 0) {
          row.add(start + feature, value);
        }
      }
    };
  }

  @Override
  public void sql(SqlWriter sql) {
    String place = sql.once(axis.sql(filled(sql)));
    Piecewise features = features();
    sql.numbers(IntStream.range(0, width()).mapToObj(at -> features.sql(at, place)).toList());
  }

  @Override
  public boolean unitless() {
    return true;
  }
}
