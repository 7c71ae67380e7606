package rpdg.terms;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import rpdg.option.ColumnEntries;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.terms.Design.Slice;
import rpdg.terms.TermRequest.RowSummary;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;

/** What terms are learnt from: a table whose columns have been profiled. */
public interface TrainingTable {

  /**
   * The figures of a column of numbers or dates.
   *
   * @param fill what stands in for a missing cell: the mean, or 0 where a blank means that
   * @param blank whether any cell is missing
   * @param gaps the missing cells that do not mean 0
   * @param calendar the weight of the rows at each level of each part, if the values are times
   */
  record ValueFacts(
      double fill,
      boolean blank,
      long gaps,
      double min,
      double max,
      boolean whole,
      Map<CalendarPart, double[]> calendar) {}

  /** A level or a word, and the rows that have it. The weight of those is NaN for a word. */
  record Counted(String name, long rows, double weight) {
    public Counted plus(Counted other) {
      return new Counted(name, rows + other.rows, weight + other.weight);
    }
  }

  Variable variable(String column);

  CellReader reader(Variable variable);

  ValueFacts values(Variable variable);

  /** The levels of a column as they are written, of which its gaps are one, or else its words. */
  Collection<Counted> counts(Variable variable);

  /** The indices that a column of vectors or of LIBSVM pairs spans. */
  Slice indices(Variable variable);

  /** A request's {@link TermRequest#summary}, filled with all rows. */
  RowSummary summary(TermRequest request);

  /** What was learnt for an earlier request. */
  List<Term> terms(TermRequest earlier);

  Options options();

  void warn(String warning);

  /** The rows that a level, a word or a gap needs for a feature of its own. */
  default int minCount() {
    return options().get(ColumnEntries.MIN_COUNT);
  }

  /** The refusal of a column that is not what a term needs, which a clause says. */
  static BadInputException unfit(Variable variable, String need) {
    return new BadInputException(
        "Column %s holds %s, but %s."
            .formatted(
                Words.quote(variable.column()),
                variable.valued() ? "plain numbers" : "words",
                need));
  }
}
