package rpdg.terms;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.terms.Term.Binder;
import rpdg.terms.Term.TermEncoder;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Variable;

/**
 * A model's terms, side by side in one feature vector. A feature is known by its index there, and a
 * term by its position in the list. Names are made on demand, so width costs nothing.
 *
 * <p>A cross may have a side that is no term of the model, as in {@code y ~ a:b}. Such a side is
 * hidden: it is encoded for the cross's sake, and has no coefficients. In the {@link #whole} design
 * the hidden sides are terms, and come first.
 */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1;

  /** Consecutive features under one name. */
  public record Slice(String name, int start, int width) implements Serializable {
    public int end() {
      return start + width;
    }

    public IntStream features() {
      return IntStream.range(start, end());
    }

    public boolean contains(int index) {
      return index >= start && index < end();
    }
  }

  /** Encodes the rows of one table. It holds the terms and the starts of the whole design. */
  public record RowEncoder(TermEncoder[] terms, int[] starts, int hidden) implements Serializable {
    /** The features that have coefficients. */
    public SparseRow encode(@Nullable Object[] cells) {
      SparseRow row = write(cells, new SparseRow(terms.length));
      if (hidden > 0) {
        row.dropBelow(hidden);
      }
      return row;
    }

    /** The same, and after them the hidden ones, by which a level that is new can be told. */
    public SparseRow encodeWithHidden(@Nullable Object[] cells) {
      SparseRow row = write(cells, new SparseRow(terms.length));
      if (hidden > 0) {
        row.rotate(hidden, starts[terms.length]);
      }
      return row;
    }

    SparseRow write(@Nullable Object[] cells, SparseRow row) {
      for (int term = 0; term < terms.length; term++) {
        terms[term].write(cells, starts[term], row);
      }
      return row;
    }
  }

  @JsonProperty private final List<Term> terms;

  /** Of each term, and then the width. */
  private final int[] starts;

  private final List<Slice> groups = new ArrayList<>();
  private final int[] groupOfTerm;
  private final Design whole;

  /** By term, where the sides of a cross are. Only a design that is whole has them all. */
  private final Slice[][] sides;

  /** Each term must have features. Refuses terms that do not fit together, as a damaged file's. */
  @JsonCreator
  public Design(@JsonProperty("terms") List<Term> terms) {
    this.terms = List.copyOf(terms);
    starts = new int[terms.size() + 1];
    groupOfTerm = new int[terms.size()];
    for (int at = 0; at < terms.size(); at++) {
      Term term = terms.get(at);
      if (term instanceof Factor factor && factor.shares().size() > factor.width()) {
        throw new IllegalArgumentException("has more shares than levels");
      }
      starts[at + 1] = Math.addExact(starts[at], term.width());
      // A column may be named a:b, and is then not one with the cross of a and b.
      boolean joins =
          at > 0 && !(term instanceof CrossTerm) && term.name().equals(terms.get(at - 1).name());
      int start = joins ? groups.remove(groups.size() - 1).start : starts[at];
      Slice group = new Slice(term.name(), start, starts[at + 1] - start);
      groupOfTerm[at] = groups.size();
      groups.add(group);
    }
    sides = new Slice[terms.size()][];
    List<Term> hidden = findSides();
    whole =
        hidden.isEmpty()
            ? this
            : new Design(Stream.concat(hidden.stream(), terms.stream()).toList());
  }

  /** Looks for each side among the terms before its cross, and returns the terms of the others. */
  private List<Term> findSides() {
    List<Term> hidden = new ArrayList<>();
    Map<List<Term>, Slice> found = new HashMap<>();
    for (int at = 0; at < terms.size(); at++) {
      List<Design> own = terms.get(at) instanceof CrossTerm cross ? cross.sides() : List.of();
      List<Term> before = terms.subList(0, at);
      Function<Design, Slice> place =
          side -> {
            int first = Collections.indexOfSubList(before, side.terms);
            if (first < 0) {
              hidden.addAll(side.terms);
            }
            return new Slice(side.groupName(0), first < 0 ? -1 : starts[first], side.width());
          };
      sides[at] =
          own.stream()
              .map(side -> found.computeIfAbsent(side.terms, unplaced -> place.apply(side)))
              .toArray(Slice[]::new);
    }
    return hidden;
  }

  /** The design in which the hidden sides are terms too. It is this one if there are none. */
  public Design whole() {
    return whole;
  }

  /** The number of hidden features, by which an index in the whole design is greater. */
  public int hidden() {
    return whole.width() - width();
  }

  public List<Term> terms() {
    return terms;
  }

  /** The length of a feature vector. */
  public int width() {
    return starts[terms.size()];
  }

  /** The columns that it reads, once for each way in which it reads them. */
  public List<Variable> variables() {
    return whole.terms.stream().flatMap(term -> term.variables().stream()).distinct().toList();
  }

  public List<String> columns() {
    return variables().stream().map(Variable::column).distinct().toList();
  }

  /** Takes the reader of each variable in a table. */
  public RowEncoder encoder(Function<Variable, CellReader> readers) {
    TermEncoder[] encoders = new TermEncoder[whole.terms.size()];
    Arrays.setAll(
        encoders, term -> whole.terms.get(term).encoder(new Binder(readers, whole.sides[term])));
    return new RowEncoder(encoders, whole.starts, hidden());
  }

  /** The same terms, each {@link Term#opened}. */
  public Design opened() {
    return new Design(terms.stream().map(Term::opened).toList());
  }

  /** The features of a term. */
  public Slice slice(int term) {
    return new Slice(
        groups.get(groupOfTerm[term]).name, starts[term], starts[term + 1] - starts[term]);
  }

  /** The position of a feature's term. */
  public int termOf(int index) {
    int found = Arrays.binarySearch(starts, index);
    return found >= 0 ? found : -found - 2;
  }

  /**
   * The features of neighbouring terms of one name, such as a date, its gap and its months. That is
   * what a user means by a term: it is bounded, crossed and selected as a whole.
   */
  public List<Slice> groups() {
    return Collections.unmodifiableList(groups);
  }

  /** The position of a feature's group. */
  public int groupOf(int index) {
    return groupOfTerm[termOf(index)];
  }

  public String groupName(int index) {
    return groups.get(groupOf(index)).name;
  }

  /** Such as {@code age}, {@code city=Paris}, {@code embedding[3]}, or a LIBSVM index. */
  public String feature(int index) {
    int term = termOf(index);
    return terms.get(term).feature(index - starts[term]);
  }

  /** The name that flags would give a feature. */
  public String plainFeature(int index) {
    int term = termOf(index);
    return terms.get(term).plainFeature(index - starts[term]);
  }

  /** The factor of which a feature is a level, if it is one. */
  public Optional<Factor> factor(int index) {
    return terms.get(termOf(index)) instanceof Factor factor
        ? Optional.of(factor)
        : Optional.empty();
  }

  /** The features of each term that passes a test. */
  public List<Slice> slices(Predicate<Term> test) {
    return IntStream.range(0, terms.size())
        .filter(term -> test.test(terms.get(term)))
        .mapToObj(this::slice)
        .toList();
  }

  /** Where in the whole design the features are that a term multiplies; nowhere but for a cross. */
  public Slice[] sides(int term) {
    return whole.sides[term + whole.terms.size() - terms.size()];
  }

  /** The features of the whole design of which this one is the product, or else itself there. */
  public int[] multiplicands(int index) {
    int term = termOf(index);
    if (!(terms.get(term) instanceof CrossTerm cross)) {
      return new int[] {index + hidden()};
    }
    int[] parts = cross.parts(index - starts[term]);
    Arrays.setAll(parts, side -> sides(term)[side].start + parts[side]);
    return parts;
  }

  /** Whether a term only multiplies other terms of the model, and so shows no column anew. */
  public boolean derived(int term) {
    return sides(term).length > 0
        && Arrays.stream(sides(term)).allMatch(side -> side.start >= hidden());
  }

  /** Whether a term's features are levels, or combinations of nothing but levels. */
  public boolean levelled(int term) {
    return terms.get(term) instanceof CrossTerm cross
        ? cross.sides().stream().allMatch(side -> side.terms.size() == 1 && side.levelled(0))
        : terms.get(term) instanceof Factor;
  }

  /** Whether a feature lies between 0 and 1 whatever its columns' units are. */
  public boolean unitless(int index) {
    Term term = terms.get(termOf(index));
    return term instanceof CrossTerm
        ? Arrays.stream(multiplicands(index)).allMatch(whole::unitless)
        : term.unitless();
  }
}
