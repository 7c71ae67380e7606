package rpdg.job.features;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputRow;
import rpdg.job.input.OnePass;
import rpdg.problem.BadInputException;
import rpdg.terms.Term;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.RowSummary;
import rpdg.terms.TermRequest.SummaryMaker;
import rpdg.terms.TrainingTable;
import rpdg.terms.ValueReader;
import rpdg.terms.ValueSummary;

/**
 * Fills summaries in one read of a profiled input. A task hands back a fault as a value, so the one
 * that is reported is the first, and Spark does not retry it.
 */
final class RowPass implements Serializable {
  private static final long serialVersionUID = 1;

  private final RowSummary[] summaries;
  private @Nullable String fault;

  private record PassPlan(RowFilter filter, SummaryMaker[] makers) implements Serializable {}

  /** Asks for no term, but that a reader refuses no row. Its summary is of the values. */
  record RowCheck(ValueReader reader) implements TermRequest, SummaryMaker {
    @Override
    public Map<String, Need> needs() {
      return Map.of();
    }

    @Override
    public SummaryMaker summary(TrainingTable table) {
      return this;
    }

    @Override
    public RowSummary empty() {
      return new ValueSummary(reader);
    }

    @Override
    public List<Term> learn(TrainingTable table) {
      return List.of();
    }
  }

  private RowPass(PassPlan plan, Iterator<InputRow> rows) {
    summaries = Arrays.stream(plan.makers).map(SummaryMaker::empty).toArray(RowSummary[]::new);
    while (fault == null && !complete() && rows.hasNext()) {
      InputRow row = rows.next();
      double weight = plan.filter.weight(row);
      try {
        for (int i = 0; weight > 0 && i < summaries.length; i++) {
          summaries[i].add(row.cells(), weight);
        }
      } catch (BadInputException e) {
        fault = row.place().refuse(String.valueOf(e.getMessage())).getMessage();
      }
    }
  }

  /** The summaries, in the order of their makers. Without any, nothing is read. */
  static List<RowSummary> fill(Binding input, List<? extends SummaryMaker> makers) {
    if (makers.isEmpty()) {
      return List.of();
    }
    RowPass all =
        OnePass.sum(
            input.columns().table.rows(input.profile().needed()),
            new PassPlan(input.filter(), makers.toArray(SummaryMaker[]::new)),
            RowPass::new,
            RowPass::merge);
    if (all.fault != null) {
      throw new BadInputException(all.fault);
    }
    return List.of(all.summaries);
  }

  private boolean complete() {
    for (RowSummary summary : summaries) {
      if (!summary.complete()) {
        return false;
      }
    }
    return true;
  }

  private void merge(RowPass later) {
    fault = fault == null ? later.fault : fault;
    for (int i = 0; i < summaries.length; i++) {
      summaries[i].merge(later.summaries[i]);
    }
  }
}
