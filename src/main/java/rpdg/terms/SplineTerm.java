package rpdg.terms;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import rpdg.terms.TrainingTable.ValueFacts;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Variable;

/**
 * A number or a date as the functions of a {@link SplineBasis}.
 *
 * @param fill what stands in for a gap
 * @param knots two or more, strictly ascending
 */
public record SplineTerm(Variable variable, double fill, List<Double> knots) implements ColumnTerm {

  public SplineTerm {
    if (knots.size() < 2 || !knots.equals(List.copyOf(new TreeSet<>(knots)))) {
      throw new IllegalArgumentException("has knots that do not ascend");
    }
  }

  /** Asks for knots at a column's ends, and at so many quantiles between them. */
  public record SplineRequest(String column, int innerKnots) implements TermRequest {
    @Override
    public Map<String, Need> needs() {
      return Map.of(column, Need.VALUES);
    }

    @Override
    public RowSummary summary(TrainingTable table) {
      Variable variable = table.variable(column);
      if (!variable.valued()) {
        throw TrainingTable.unfit(variable, "--spline needs numbers or dates");
      }
      ValueFacts values = table.values(variable);
      return new Knots(table.reader(variable), values.min(), values.max());
    }

    /** A column that never varies has no curve, and stays one number. */
    @Override
    public List<Term> learn(TrainingTable table) {
      Variable variable = table.variable(column);
      double fill = table.values(variable).fill();
      List<Double> knots = ((Knots) table.summary(this)).withInner(innerKnots);
      return GapTerm.after(
          knots.size() < 2 ? new NumberTerm(variable, fill) : new SplineTerm(variable, fill, knots),
          table);
    }
  }

  @Override
  public int width() {
    return SplineBasis.width(knots.size());
  }

  @Override
  public String feature(int at) {
    return name() + ".spline" + (at + 1);
  }

  @Override
  public TermEncoder encoder(Binder table) {
    CellReader reader = table.reader(variable);
    SplineBasis basis = new SplineBasis(knots);
    return (cells, start, row) -> basis.write(reader.valueOr(fill, cells), start, row);
  }

  @Override
  public void sql(SqlWriter sql) {
    sql.numbers(
        new SplineBasis(knots).sql("coalesce(%s, %sD)".formatted(sql.value(variable), fill)));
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
