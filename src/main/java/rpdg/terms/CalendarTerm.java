package rpdg.terms;

import static rpdg.terms.cell.CalendarPart.HOUR;
import static rpdg.terms.cell.CalendarPart.MONTH;
import static rpdg.terms.cell.CalendarPart.WEEKDAY;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import rpdg.terms.TrainingTable.ValueFacts;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Spelling.Form;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.DateSql;

/**
 * The month, the weekday or the hour of a date or of a time of day. A gap has no level but the
 * pool.
 *
 * @param gapped whether training had gaps with an effect of their own, fitted without any level
 */
public record CalendarTerm(
    String name,
    Variable variable,
    CalendarPart part,
    boolean gapped,
    boolean pooled,
    List<Double> shares)
    implements ColumnTerm, Factor {

  /** Asks for the parts that a column's times have. The time itself takes a request of its own. */
  public record CalendarRequest(String name, String column) implements TermRequest {
    /** The requests for the time itself, and for its parts. */
    public static List<TermRequest> withTime(String name, String column) {
      return List.of(
          new ColumnRequest(name, column, Need.DATES), new CalendarRequest(name, column));
    }

    @Override
    public Map<String, Need> needs() {
      return Map.of(column, Need.DATES);
    }

    @Override
    public List<Term> learn(TrainingTable table) {
      Variable variable = table.variable(column);
      Form form = variable.spelling().form();
      if (!variable.dated() && form != Form.CLOCK) {
        String term = name.equals(column) ? "--calendar" : Words.quote(name);
        throw TrainingTable.unfit(variable, term + " needs dates or times");
      }
      ValueFacts values = table.values(variable);
      boolean gapped = values.gaps() >= table.minCount();
      List<CalendarPart> parts =
          switch (form) {
            case CLOCK -> List.of(HOUR);
            case MONTH_NAME, YEAR_MONTH -> List.of(MONTH);
            default -> values.whole() ? List.of(MONTH, WEEKDAY) : List.of(MONTH, WEEKDAY, HOUR);
          };
      List<Term> terms = new ArrayList<>();
      for (CalendarPart part : parts) {
        List<Double> shares = Factor.sharesOf(Objects.requireNonNull(values.calendar().get(part)));
        terms.add(new CalendarTerm(name, variable, part, gapped, false, shares));
      }
      return terms;
    }
  }

  @Override
  public List<String> levels() {
    return part.levels();
  }

  @Override
  public String factor() {
    return name() + "." + part.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public TermEncoder encoder(Binder table) {
    CellReader reader = table.reader(variable);
    return (cells, start, row) -> {
      double hours = reader.value(cells) * hoursInAUnit();
      if (!Double.isNaN(hours) || pooled) {
        row.add(start + (Double.isNaN(hours) ? width() - 1 : part.level(hours)), 1);
      }
    };
  }

  @Override
  public void sql(SqlWriter sql) {
    String index = DateSql.level(sql.dialect(), part, sql.value(variable) + " * " + hoursInAUnit());
    List<String> labels = IntStream.range(0, levels().size()).mapToObj(Integer::toString).toList();
    sql.level("coalesce(%s, '')".formatted(sql.dialect().text(index)), labels, pooled);
  }

  @Override
  public Term opened() {
    return shares.isEmpty() || gapped
        ? this
        : new CalendarTerm(name, variable, part, false, true, shares);
  }

  /** A date is counted in days, and a time of day in hours. */
  private int hoursInAUnit() {
    return variable.dated() ? CalendarPart.HOURS_A_DAY : 1;
  }
}
