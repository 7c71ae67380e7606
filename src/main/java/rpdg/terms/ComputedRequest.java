package rpdg.terms;

import java.util.List;
import java.util.Map;
import rpdg.terms.cell.Words;

/** Asks for arithmetic as one feature. Its summary also shows that every row has a value. */
public record ComputedRequest(Expression value) implements TermRequest {
  @Override
  public Map<String, Need> needs() {
    return value.needs();
  }

  @Override
  public SummaryMaker summary(TrainingTable table) {
    ValueReader reader =
        value.valuedIn(table, Words.quote(value.name())).reader(table::reader, cells -> Double.NaN);
    return () -> new ValueSummary(reader);
  }

  @Override
  public List<Term> learn(TrainingTable table) {
    LearntValues values = LearntValues.of(value, table);
    return values.withGap(values.number(value.name()));
  }
}
