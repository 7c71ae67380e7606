package rpdg.terms;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Words;

/**
 * A number or a date as the functions of a {@link SplineBasis}.
 *
 * @param knots two or more, strictly ascending
 */
public record SplineTerm(String name, Quantity quantity, double fill, List<Double> knots)
    implements QuantityTerm {
  public static final int DEGREE = 3;

  public SplineTerm {
    if (knots.size() < 2 || !knots.equals(List.copyOf(new TreeSet<>(knots)))) {
      throw new IllegalArgumentException("has knots that do not ascend");
    }
  }

  /** Asks for knots at the values' ends, at so many quantiles between them, and at some places. */
  public record SplineRequest(String name, Expression value, int quantiles, List<Double> places)
      implements TermRequest {
    @Override
    public Map<String, Need> needs() {
      return value.needs();
    }

    @Override
    public List<TermRequest> parts() {
      return value.computed() ? List.of(new ComputedRequest(value)) : List.of();
    }

    @Override
    public @Nullable SummaryMaker summary(TrainingTable table) {
      Quantity quantity =
          value.valuedIn(table, name.equals(value.name()) ? "--spline" : Words.quote(name));
      LearntValues values = LearntValues.of(value, table);
      ValueReader reader = quantity.reader(table::reader, cells -> Double.NaN);
      double min = values.min();
      double max = values.max();
      return quantiles == 0 ? null : () -> new Knots(reader, min, max);
    }

    /** Values that never vary have no curve, and stay one number. */
    @Override
    public List<Term> learn(TrainingTable table) {
      LearntValues values = LearntValues.of(value, table);
      // Adding 0 turns -0 into 0.
      TreeSet<Double> knots = new TreeSet<>(List.of(values.min() + 0.0, values.max() + 0.0));
      for (double place : places) {
        if (place <= values.min() || place >= values.max()) {
          throw new BadInputException(
              "The knots of %s must lie between its least value, %s, and its greatest, %s."
                  .formatted(
                      Words.quote(name),
                      Words.number(values.min(), 10),
                      Words.number(values.max(), 10)));
        }
        knots.add(place);
      }
      if (quantiles > 0) {
        knots.addAll(((Knots) table.summary(this)).quantiles(quantiles));
      }
      return values.withGap(
          knots.size() < 2
              ? values.number(name)
              : new SplineTerm(name, values.quantity(), values.fill(), List.copyOf(knots)));
    }
  }

  @Override
  public int width() {
    return SplineBasis.width(knots.size());
  }

  @Override
  public String feature(int at) {
    return name + ".spline" + (at + 1);
  }

  @Override
  public TermEncoder encoder(Binder table) {
    ValueReader reader = filled(table);
    SplineBasis basis = new SplineBasis(knots);
    return (cells, start, row) -> basis.write(reader.value(cells), start, row);
  }

  @Override
  public void sql(SqlWriter sql) {
    sql.numbers(new SplineBasis(knots).sql(filled(sql)));
  }

  @Override
  public boolean unitless() {
    return true;
  }

  @Override
  public boolean addsToOne() {
    return true;
  }

  @Override
  public void typical(int start, SparseRow row) {
    new SplineBasis(knots).write(fill, start, row);
  }
}
