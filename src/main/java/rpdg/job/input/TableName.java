package rpdg.job.input;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.Sql;

/** A table's name, after those of its catalog and schema if they are given. */
public record TableName(List<String> parts) {
  private static final Pattern PART =
      Pattern.compile("\\G(?:`((?:[^`]|``)++)`|([^.`]++))(?:\\.(?!\\z)|\\z)");

  /** Dots separate the parts, except within backticks. No other character means anything. */
  public static TableName parse(String text) {
    List<String> parts = new ArrayList<>();
    int end = 0;
    for (Matcher part = PART.matcher(text); part.find(); end = part.end()) {
      parts.add(part.group(1) == null ? part.group(2) : part.group(1).replace("``", "`"));
    }
    // Spark replaces ${...} even within backticks.
    if (parts.isEmpty() || end < text.length() || text.contains("${")) {
      throw new BadInputException(
          Words.quote(text) + " is not a table's name, such as sales.churn or lake.`a.b`.churn.");
    }
    return new TableName(List.copyOf(parts));
  }

  /** Quoted, for a statement and for Spark's methods that take a name. */
  public String sql() {
    return parts.stream().map(Sql::name).collect(Collectors.joining("."));
  }

  public String last() {
    return parts.get(parts.size() - 1);
  }

  /** Another table of the same schema. */
  public TableName withSuffix(String suffix) {
    List<String> other = new ArrayList<>(parts);
    other.set(parts.size() - 1, last() + suffix);
    return new TableName(other);
  }

  @Override
  public String toString() {
    return String.join(".", parts);
  }
}
