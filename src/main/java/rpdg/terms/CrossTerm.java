package rpdg.terms;

import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import rpdg.option.ColumnEntries;
import rpdg.problem.BadInputException;
import rpdg.terms.Design.Slice;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;

/**
 * Each product of one feature from each of its sides, of which the last varies fastest. A side is a
 * group of earlier terms, whose features the row already holds, so no cell is read twice.
 */
public record CrossTerm(List<Design> sides) implements Term {

  public CrossTerm {
    if (sides.size() < 2) {
      throw new IllegalArgumentException("has a cross of fewer than two sides");
    }
  }

  /** Asks for the cross of what earlier requests have learnt. It has none if one side has none. */
  public record CrossRequest(List<List<TermRequest>> sides) implements TermRequest {
    @Override
    public Map<String, Need> needs() {
      return Map.of();
    }

    @Override
    public List<Term> learn(TrainingTable table) {
      List<Design> learnt =
          sides.stream()
              .map(side -> side.stream().flatMap(each -> table.terms(each).stream()).toList())
              .map(Design::new)
              .toList();
      CrossTerm cross = new CrossTerm(learnt);
      double width = learnt.stream().mapToDouble(Design::width).reduce(1, (a, b) -> a * b);
      if (width > table.options().get(ColumnEntries.MAX_TERM_FEATURES)) {
        throw new BadInputException(
            "The interaction %s makes %s. Pool rare levels with --min-count, or raise --max-term-features."
                .formatted(Words.quote(cross.name()), Words.count((long) width, "feature")));
      }
      return List.of(cross);
    }
  }

  @Override
  public String name() {
    return String.join(":", groups());
  }

  private List<String> groups() {
    return sides.stream().flatMap(side -> side.groups().stream()).map(Slice::name).toList();
  }

  @Override
  public List<Variable> variables() {
    return List.of();
  }

  @Override
  public int width() {
    return sides.stream().mapToInt(Design::width).reduce(1, Math::multiplyExact);
  }

  /** The feature of each side, counted within that side, of which one of its own is the product. */
  int[] parts(int at) {
    int[] parts = new int[sides.size()];
    for (int side = parts.length - 1, rest = at; side >= 0; side--) {
      parts[side] = rest % sides.get(side).width();
      rest /= sides.get(side).width();
    }
    return parts;
  }

  @Override
  public String feature(int at) {
    int[] parts = parts(at);
    StringJoiner name = new StringJoiner(":");
    for (int side = 0; side < parts.length; side++) {
      name.add(sides.get(side).feature(parts[side]));
    }
    return name.toString();
  }

  @Override
  public TermEncoder encoder(Binder table) {
    Slice[] places = table.design().sides(this);
    return (cells, start, row) -> multiply(places, start, row);
  }

  /** Adds the products of the entries that a row has in some places. */
  public static void multiply(Slice[] places, int start, SparseRow row) {
    multiply(places, 0, 0, 1, start, row);
  }

  /** Takes the number and the value of a product of the sides before this one. */
  private static void multiply(
      Slice[] places, int side, int number, double product, int start, SparseRow row) {
    Slice place = places[side];
    for (int i = row.from(place.start()); i < row.size() && row.index(i) < place.end(); i++) {
      int longer = number * place.width() + row.index(i) - place.start();
      if (side == places.length - 1) {
        row.add(start + longer, product * row.value(i));
      } else {
        multiply(places, side + 1, longer, product * row.value(i), start, row);
      }
    }
  }

  @Override
  public void sql(SqlWriter sql) {
    sql.products(groups());
  }

  @Override
  public Term opened() {
    return new CrossTerm(sides.stream().map(Design::opened).toList());
  }
}
