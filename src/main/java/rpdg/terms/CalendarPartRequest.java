package rpdg.terms;

import java.util.List;
import java.util.Map;
import rpdg.terms.CalendarTerm.CalendarRequest;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.Words;

/** Asks for one part of a calendar, so that it can be crossed without the others. */
public record CalendarPartRequest(String name, String column, CalendarPart part)
    implements TermRequest {

  @Override
  public Map<String, Need> needs() {
    return Map.of(column, Need.DATES);
  }

  @Override
  public List<Term> learn(TrainingTable table) {
    List<Term> parts =
        new CalendarRequest(name, column)
            .learn(table).stream()
                .filter(term -> term instanceof CalendarTerm each && each.part() == part)
                .toList();
    if (parts.isEmpty()) {
      throw TrainingTable.unfit(
          table.variable(column), Words.quote(name) + " needs times that have that part");
    }
    return parts;
  }
}
