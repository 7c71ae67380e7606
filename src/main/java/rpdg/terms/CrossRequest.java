package rpdg.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.option.ColumnEntries;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.terms.Design.RowEncoder;
import rpdg.terms.Design.Slice;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;

/**
 * Asks for the products that occur of what other requests learn. It has none if a side has none.
 */
public record CrossRequest(List<List<TermRequest>> sides) implements TermRequest {
  @Override
  public Map<String, Need> needs() {
    return Map.of();
  }

  @Override
  public List<TermRequest> parts() {
    return sides.stream().flatMap(List::stream).toList();
  }

  @Override
  public @Nullable SummaryMaker summary(TrainingTable table) {
    List<Design> learnt = learnt(table);
    if (learnt.stream().anyMatch(side -> side.width() == 0) || hasAll(learnt, table)) {
      return null;
    }
    // Each side may gain a level for what training has not seen.
    if (CrossTerm.possible(learnt.stream().map(Design::opened).toList()) > 0x1p62) {
      throw refusal(learnt, "has too many possible combinations to number. Use hash() for it.");
    }
    Design flat = new Design(learnt.stream().flatMap(side -> side.terms().stream()).toList());
    Slice[] places = new Slice[learnt.size()];
    for (int side = 0; side < places.length; side++) {
      places[side] =
          new Slice("", side == 0 ? 0 : places[side - 1].end(), learnt.get(side).width());
    }
    RowEncoder encoder = flat.encoder(table::reader);
    int most = table.options().get(ColumnEntries.MAX_TERM_FEATURES);
    return () -> new Combinations(encoder, places, most);
  }

  @Override
  public List<Term> learn(TrainingTable table) {
    List<Design> learnt = learnt(table);
    if (learnt.stream().anyMatch(side -> side.width() == 0)) {
      return List.of();
    }
    long[] products =
        hasAll(learnt, table)
            ? LongStream.range(0, (long) CrossTerm.possible(learnt)).toArray()
            : ((Combinations) table.summary(this)).distinct();
    int most = table.options().get(ColumnEntries.MAX_TERM_FEATURES);
    if (products.length > most) {
      throw refusal(
          learnt,
          "makes more than %s. Pool rare levels with --min-count, use hash(), or raise --max-term-features."
              .formatted(Words.count(most, "feature")));
    }
    return List.of(new CrossTerm(learnt, products));
  }

  private List<Design> learnt(TrainingTable table) {
    List<Design> learnt =
        sides.stream()
            .map(
                side ->
                    new Design(side.stream().flatMap(each -> table.terms(each).stream()).toList()))
            .toList();
    if (learnt.stream().flatMap(side -> side.variables().stream()).anyMatch(Variable::multiple)) {
      throw refusal(learnt, "has a column of vectors, but needs single values.");
    }
    return learnt;
  }

  private static boolean hasAll(List<Design> sides, TrainingTable table) {
    Options options = table.options();
    return allOccur(sides)
        || (options.get(ColumnEntries.EARLIER_TERMS)
            && CrossTerm.possible(sides) <= options.get(ColumnEntries.MAX_TERM_FEATURES));
  }

  /** Every row has a number, so numbers times one column's levels need no read of the rows. */
  private static boolean allOccur(List<Design> sides) {
    List<Term> others =
        sides.stream()
            .flatMap(side -> side.terms().stream())
            .filter(term -> !(term instanceof NumberTerm))
            .toList();
    return others.isEmpty() || (others.size() == 1 && others.get(0) instanceof LevelTerm);
  }

  private static BadInputException refusal(List<Design> sides, String clause) {
    return new BadInputException(
        "The cross " + Words.quote(CrossTerm.joined(sides, Term::name)) + " " + clause);
  }

  /** The numbers of the products that some rows have. It takes no more once there are too many. */
  private static final class Combinations implements RowSummary, CrossTerm.ProductSink {
    private static final long serialVersionUID = 1;

    private final transient RowEncoder encoder;
    private final transient Slice[] places;
    private final transient SparseRow row = new SparseRow(1);
    private final int most;
    private final long possible;

    /** The first {@link #sorted} ascend. Those after them are not among them, but may repeat. */
    private long[] numbers = new long[16];

    private int sorted;
    private int size;

    Combinations(RowEncoder encoder, Slice[] places, int most) {
      this.encoder = encoder;
      this.places = places;
      this.most = most;
      possible = Stream.of(places).mapToLong(Slice::width).reduce(1, (a, b) -> a * b);
    }

    @Override
    public void add(@Nullable Object[] cells, double weight) {
      if (sorted <= most) {
        row.clear();
        encoder.write(cells, row);
        CrossTerm.multiply(places, row, this, 0);
      }
    }

    @Override
    public boolean complete() {
      return sorted == possible;
    }

    @Override
    public boolean take(long number, double value, int start, SparseRow unused) {
      return note(number);
    }

    private boolean note(long number) {
      if (Arrays.binarySearch(numbers, 0, sorted, number) < 0) {
        numbers[size++] = number;
        if (size == numbers.length || size == possible) {
          long[] distinct = distinct();
          sorted = distinct.length;
          size = sorted;
          numbers = Arrays.copyOf(distinct, 2 * sorted + 16);
        }
      }
      return sorted <= most;
    }

    @Override
    public void merge(RowSummary other) {
      Combinations later = (Combinations) other;
      for (int at = 0; at < later.size && sorted <= most; at++) {
        note(later.numbers[at]);
      }
    }

    long[] distinct() {
      Arrays.sort(numbers, 0, size);
      return IntStream.range(0, size)
          .filter(at -> at == 0 || numbers[at] != numbers[at - 1])
          .mapToLong(at -> numbers[at])
          .toArray();
    }
  }
}
