package rpdg.terms;

import java.util.List;
import rpdg.terms.cell.Variable;
import rpdg.terms.sql.CellSql;
import rpdg.terms.sql.DateSql;
import rpdg.terms.sql.NumberSql;
import rpdg.terms.sql.SqlDialect;

/**
 * Takes the SQL of terms. Each term gives its features in one of a few shapes, in which wide terms
 * stay sparse. The expressions of features refer only to names that {@link #read} has given.
 */
public interface SqlWriter {
  SqlDialect dialect();

  /** The rules by which a column's cells are read. */
  CellSql cell(Variable variable);

  /** Names an expression in the table's own columns, which is then computed once. */
  String read(String expression);

  /** An expression in what was read, or else a name for it, for SQL that uses it many times. */
  default String once(String expression) {
    return expression;
  }

  /** The name of a column's number or date, which is null for a gap. */
  default String value(Variable variable) {
    CellSql cell = cell(variable);
    return read(variable.dated() ? new DateSql(cell).days() : NumberSql.value(cell));
  }

  /** A feature for each expression. */
  void numbers(List<String> expressions);

  /** A 1 for the label that a text is. Any other text goes to the pool if there is one. */
  void level(String text, List<String> labels, boolean pooled);

  /** A 1 for each of the words that an array holds. */
  void words(String array, List<String> words);

  /** The entries of a column of vectors. */
  void vector(String column);

  /** A 1 for each of its features whose number, as text, an array holds. */
  void numbered(String array);

  /** The products of a cross, whose sides it has been given before. */
  void products(CrossTerm cross);
}
