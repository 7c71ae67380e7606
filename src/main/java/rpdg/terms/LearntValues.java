package rpdg.terms;

import java.util.List;
import rpdg.option.ColumnEntries;
import rpdg.terms.TrainingTable.ValueFacts;
import rpdg.terms.cell.Variable;

/**
 * What the training rows show of a number: a column's profile, or the summary of arithmetic.
 *
 * @param fill what stands in for a gap
 * @param gapped the columns that have gaps, if those are enough for an effect of their own
 */
record LearntValues(Quantity quantity, double fill, double min, double max, List<Variable> gapped) {
  /** Arithmetic must have had a {@link ComputedRequest}. */
  static LearntValues of(Expression value, TrainingTable table) {
    Quantity quantity = value.bind(table::variable);
    ValueFacts facts =
        value.computed()
            ? ((ValueSummary) table.summary(new ComputedRequest(value))).facts()
            : table.values(quantity.variables().get(0));
    List<Variable> gapped =
        facts.gaps() < table.minCount() || table.options().get(ColumnEntries.EARLIER_TERMS)
            ? List.of()
            : quantity.variables().stream().filter(each -> table.values(each).blank()).toList();
    return new LearntValues(quantity, facts.fill(), facts.min(), facts.max(), gapped);
  }

  NumberTerm number(String name) {
    return new NumberTerm(name, quantity, fill);
  }

  /** A term that fills the gaps, and after it the one that marks them. */
  List<Term> withGap(Term filled) {
    return gapped.isEmpty() ? List.of(filled) : List.of(filled, new GapTerm(filled.name(), gapped));
  }
}
