package rpdg.job.formula;

import java.util.List;

/** The table and the options under which a formula is read. */
public interface ColumnScope {
  /** The table's own spelling of a name. Refuses one that is no column. */
  String column(String name);

  /** The columns that no option keeps out of {@code .}. */
  List<String> candidates();

  /** What a column becomes that is named alone. */
  Operand plain(String column);

  /** The inner knots of a spline that does not state its own. */
  int knots();
}
