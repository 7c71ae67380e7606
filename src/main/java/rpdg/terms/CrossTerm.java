package rpdg.terms;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rpdg.terms.Design.Slice;
import rpdg.terms.cell.Variable;

/**
 * Products of one feature from each of its sides. A side is a group of other terms, whose features
 * the row already holds, so no cell is read twice.
 *
 * @param products the ascending numbers of those that it has. A number's digits are the sides'
 *     features, each in the base of its side's width, so the last side varies fastest
 */
public record CrossTerm(List<Design> sides, long[] products) implements Term {
  public CrossTerm {
    if (sides.size() < 2
        || sides.stream().anyMatch(side -> side.width() == 0)
        || sides.stream().anyMatch(side -> !side.slices(CrossTerm.class::isInstance).isEmpty())) {
      throw new IllegalArgumentException("has a cross that is not of two or more other terms");
    }
    long[] numbers = products;
    if (numbers.length == 0
        || numbers[0] < 0
        || (double) numbers[numbers.length - 1] > possible(sides) - 1
        || IntStream.range(1, numbers.length).anyMatch(at -> numbers[at] <= numbers[at - 1])) {
      throw new IllegalArgumentException("has a cross whose products do not fit its sides");
    }
  }

  /** Takes the products of a row. */
  interface ProductSink extends Serializable {
    /** Returns whether it wants more. A cross's first feature has the index {@code start}. */
    boolean take(long number, double value, int start, SparseRow row);
  }

  /** The number of products that some sides could have. */
  public static double possible(List<Design> sides) {
    return sides.stream().mapToDouble(Design::width).reduce(1, (a, b) -> a * b);
  }

  static String joined(List<Design> sides, Function<Term, String> name) {
    return sides.stream()
        .flatMap(side -> side.terms().stream().limit(1))
        .map(name)
        .collect(Collectors.joining(":"));
  }

  /** A smooth's first side has the name of the whole, such as {@code s(x, z)}. */
  @Override
  public String name() {
    return joined(SmoothTerm.makes(this) ? sides.subList(0, 1) : sides, Term::name);
  }

  @Override
  public String plainName() {
    return joined(sides, Term::plainName);
  }

  @Override
  public List<Variable> variables() {
    return List.of();
  }

  @Override
  public int width() {
    return products.length;
  }

  /** The feature of each side, counted within that side, of which one of its own is the product. */
  public int[] parts(int at) {
    int[] parts = new int[sides.size()];
    long rest = products[at];
    for (int side = parts.length - 1; side >= 0; side--) {
      parts[side] = (int) (rest % sides.get(side).width());
      rest /= sides.get(side).width();
    }
    return parts;
  }

  @Override
  public String feature(int at) {
    return feature(at, Design::feature);
  }

  @Override
  public String plainFeature(int at) {
    return feature(at, Design::plainFeature);
  }

  private String feature(int at, BiFunction<Design, Integer, String> ofSide) {
    int[] parts = parts(at);
    StringJoiner name = new StringJoiner(":");
    for (int side = 0; side < parts.length; side++) {
      name.add(ofSide.apply(sides.get(side), parts[side]));
    }
    return name.toString();
  }

  @Override
  public TermEncoder encoder(Binder table) {
    Slice[] places = table.sides();
    ProductSink sink = this::add;
    return (cells, start, row) -> multiply(places, row, sink, start);
  }

  /** Adds its features to a row that holds those of its sides in some places. */
  public void write(Slice[] places, int start, SparseRow row) {
    multiply(places, row, this::add, start);
  }

  /** A product that training did not have adds nothing. */
  private boolean add(long number, double value, int start, SparseRow row) {
    boolean noneLacking = number < products.length && products[(int) number] == number;
    int at = noneLacking ? (int) number : Arrays.binarySearch(products, number);
    if (at >= 0) {
      row.add(start + at, value);
    }
    return true;
  }

  /** Hands over the products of the entries that a row has in some places, ascending. */
  static void multiply(Slice[] places, SparseRow row, ProductSink sink, int start) {
    multiply(places, 0, 0, 1, row, sink, start);
  }

  /** Takes the number and the value of a product of the sides before this one. */
  private static boolean multiply(
      Slice[] places,
      int side,
      long number,
      double value,
      SparseRow row,
      ProductSink sink,
      int start) {
    Slice place = places[side];
    boolean more = true;
    for (int i = row.from(place.start());
        more && i < row.size() && row.index(i) < place.end();
        i++) {
      long longer = number * place.width() + row.index(i) - place.start();
      more =
          side == places.length - 1
              ? sink.take(longer, value * row.value(i), start, row)
              : multiply(places, side + 1, longer, value * row.value(i), row, sink, start);
    }
    return more;
  }

  @Override
  public void sql(SqlWriter sql) {
    sql.products(this);
  }

  /** The same products, of sides that are opened. */
  @Override
  public Term opened() {
    List<Design> opened = sides.stream().map(Design::opened).toList();
    long[] numbers = new long[products.length];
    for (int at = 0; at < numbers.length; at++) {
      int[] parts = parts(at);
      for (int side = 0; side < parts.length; side++) {
        int term = sides.get(side).termOf(parts[side]);
        int moved = opened.get(side).slice(term).start() - sides.get(side).slice(term).start();
        numbers[at] = numbers[at] * opened.get(side).width() + parts[side] + moved;
      }
    }
    return new CrossTerm(opened, numbers);
  }
}
