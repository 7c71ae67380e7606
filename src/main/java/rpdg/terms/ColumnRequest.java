package rpdg.terms;

import java.util.List;
import java.util.Map;
import rpdg.terms.cell.Variable;

/** Asks for a column as it is: a number, levels, words or a vector, by what it holds. */
public record ColumnRequest(String name, String column, Need need) implements TermRequest {

  @Override
  public Map<String, Need> needs() {
    return Map.of(column, need);
  }

  @Override
  public List<Term> learn(TrainingTable table) {
    Variable variable = table.variable(column);
    return switch (variable.content()) {
      case NUMBERS, DATES -> {
        LearntValues values = LearntValues.of(Expression.of(column), table);
        yield values.withGap(values.number(name));
      }
      case LEVELS -> List.of(LevelTerm.learn(name, table, variable, need == Need.LEVELS));
      case WORDS -> List.of(WordTerm.learn(name, table, variable));
      case VECTORS, ARRAYS, PAIRS -> List.of(VectorTerm.learn(table, variable));
    };
  }
}
