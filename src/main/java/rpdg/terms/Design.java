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
import org.jspecify.annotations.Nullable;
import rpdg.terms.Term.Binder;
import rpdg.terms.Term.TermEncoder;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Variable;

/**
 * A model's terms, side by side in one feature vector. A feature is known by its index there, and a
 * term by its position in the list. Names are made on demand, so width costs nothing.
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

  /** Encodes the rows of one table. */
  public record RowEncoder(TermEncoder[] terms, int[] starts) implements Serializable {
    public SparseRow encode(@Nullable Object[] cells) {
      SparseRow row = new SparseRow(terms.length);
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
  private final Map<String, Slice> byName = new HashMap<>();

  /** Each term must have features. Refuses terms that do not fit together, as a damaged file's. */
  @JsonCreator
  public Design(@JsonProperty("terms") List<Term> terms) {
    this.terms = List.copyOf(terms);
    starts = new int[terms.size() + 1];
    groupOfTerm = new int[terms.size()];
    for (int at = 0; at < terms.size(); at++) {
      Term term = terms.get(at);
      require(term);
      starts[at + 1] = Math.addExact(starts[at], term.width());
      // A column may be named a:b, and is then not one with the cross of a and b.
      boolean joins =
          at > 0 && !(term instanceof CrossTerm) && term.name().equals(terms.get(at - 1).name());
      int start = joins ? groups.remove(groups.size() - 1).start : starts[at];
      Slice group = new Slice(term.name(), start, starts[at + 1] - start);
      groupOfTerm[at] = groups.size();
      groups.add(group);
      byName.merge(group.name, group, (first, later) -> first.start == start ? later : first);
    }
  }

  private void require(Term term) {
    if (term instanceof CrossTerm cross) {
      sides(cross);
    } else if (term instanceof Factor factor && factor.shares().size() > factor.width()) {
      throw new IllegalArgumentException("has more shares than levels");
    }
  }

  public List<Term> terms() {
    return terms;
  }

  /** The length of a feature vector. */
  public int width() {
    return starts[terms.size()];
  }

  /** The columns that its terms read, each once. */
  public List<Variable> variables() {
    return terms.stream().flatMap(term -> term.variables().stream()).distinct().toList();
  }

  public List<String> columns() {
    return variables().stream().map(Variable::column).toList();
  }

  /** Takes the reader of each variable in a table. */
  public RowEncoder encoder(Function<Variable, CellReader> readers) {
    Binder table = new Binder(readers, this);
    return new RowEncoder(
        terms.stream().map(term -> term.encoder(table)).toArray(TermEncoder[]::new), starts);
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

  /** Where the features are that a cross multiplies. */
  public Slice[] sides(CrossTerm cross) {
    return cross.sides().stream().map(this::place).toArray(Slice[]::new);
  }

  private Slice place(Design side) {
    Slice group = side.groups.size() == 1 ? byName.get(side.groups.get(0).name) : null;
    if (group == null || group.width != side.width()) {
      throw new IllegalArgumentException("has a cross of what is not among the terms before it");
    }
    return group;
  }

  /** The features of which this one is the product, or else itself. */
  public int[] multiplicands(int index) {
    int term = termOf(index);
    if (!(terms.get(term) instanceof CrossTerm cross)) {
      return new int[] {index};
    }
    int[] parts = cross.parts(index - starts[term]);
    Arrays.setAll(parts, side -> place(cross.sides().get(side)).start + parts[side]);
    return parts;
  }

  /** Whether a feature lies between 0 and 1 whatever its columns' units are. */
  public boolean unitless(int index) {
    Term term = terms.get(termOf(index));
    return term instanceof CrossTerm
        ? Arrays.stream(multiplicands(index)).allMatch(this::unitless)
        : term.unitless();
  }
}
