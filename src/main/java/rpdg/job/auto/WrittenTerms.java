package rpdg.job.auto;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import rpdg.job.formula.ColumnScope;
import rpdg.job.formula.Formula;
import rpdg.job.formula.Operand;

/** Reads back the terms that a search has written. */
public final class WrittenTerms {
  private static final String LABEL = "(label)";

  private WrittenTerms() {}

  public static Set<String> columns(String term) {
    Set<String> named =
        new HashSet<>(new Formula(Formula.quoted(LABEL) + " ~ " + term).in(new AsNamed()).named());
    named.remove(LABEL);
    return named;
  }

  /** Whether a term takes the place of the slope of a column, which is given as it is written. */
  public static boolean recasts(String term, String column) {
    return term.matches("s\\(" + Pattern.quote(column) + "(, (period|k) = \\d+)*\\)");
  }

  /** A table that has every column. */
  private record AsNamed() implements ColumnScope {
    @Override
    public String column(String name) {
      return name;
    }

    @Override
    public List<String> candidates() {
      return List.of();
    }

    @Override
    public Operand plain(String column) {
      return Operand.plain(column, List.of(), List.of());
    }

    @Override
    public int knots() {
      return 0;
    }
  }
}
