package rpdg.terms;

import java.util.List;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EntityRole;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.Words;

/**
 * An {@link EntityTerm} as a user asks for it. Its levels need no dictionary, and so have no limit.
 */
public record EntityRequest(
    EntityRole role, List<String> columns, boolean intercept, List<TermRequest> slopes) {
  /** Takes a table that has learnt the slopes, and refuses any of them that is not one number. */
  public EntityTerm learn(TrainingTable table) {
    String name = String.join(":", columns);
    List<Term> numbers =
        slopes.stream()
            .flatMap(slope -> table.terms(slope).stream())
            .filter(term -> !(term instanceof GapTerm))
            .toList();
    for (Term slope : numbers) {
      if (slope.width() > 1 || slope instanceof Factor) {
        throw new BadInputException(
            "A random slope needs a number, and %s has several features. For an effect of each of its levels in each entity, write (1 | %s:%s)."
                .formatted(Words.quote(slope.name()), name, slope.plainName()));
      }
    }
    if (!intercept && numbers.isEmpty()) {
      throw new BadInputException("The random slopes of " + Words.quote(name) + " have no values.");
    }
    return new EntityTerm(
        name,
        role,
        columns.stream()
            .map(column -> new Variable(column, Content.LEVELS, Spelling.PLAIN))
            .toList(),
        intercept,
        new Design(numbers));
  }
}
