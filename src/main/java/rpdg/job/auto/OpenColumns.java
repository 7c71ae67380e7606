package rpdg.job.auto;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SparseVector;
import rpdg.job.formula.Formula;
import rpdg.terms.CalendarTerm;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.Factor;
import rpdg.terms.NumberTerm;
import rpdg.terms.Term;

/** The terms of a design whose columns a search may use again: numbers, and a few levels. */
public final class OpenColumns {
  /** A cross with more levels than this is too large to read. */
  private static final int MOST_LEVELS = 64;

  private final Design design;
  private final int[] terms;

  /**
   * Leaves out the time itself: later rows lie beyond all that its curve could have learnt.
   *
   * @param fixed the columns whose terms the user has stated
   * @param time the column that the folds follow; empty if they do not
   */
  public OpenColumns(Design design, Set<String> fixed, String time) {
    this.design = design;

    terms =
        IntStream.range(0, design.terms().size())
            .filter(at -> usable(design.terms().get(at), time) && !fixed.contains(column(at)))
            .toArray();
  }

  private static boolean usable(Term term, String time) {
    return term instanceof NumberTerm number
        ? !number.quantity().computed() && !number.plainName().equals(time)
        : term instanceof Factor && term.width() <= MOST_LEVELS;
  }

  private String column(int term) {
    return design.terms().get(term).variables().get(0).column();
  }

  public boolean isEmpty() {
    return terms.length == 0;
  }

  /** Whether a term that an earlier search wrote can be made from these columns. */
  public boolean allow(String term) {
    return WrittenTerms.columns(term).stream()
        .allMatch(column -> Arrays.stream(terms).anyMatch(at -> column(at).equals(column)));
  }

  Design design() {
    return design;
  }

  /** Those that vary in a sample. */
  List<SampledColumn> sampled(SearchRows rows) {
    return Arrays.stream(terms)
        .parallel()
        .mapToObj(term -> sampled(term, rows))
        .filter(column -> column.distinct > 1)
        .toList();
  }

  private SampledColumn sampled(int at, SearchRows rows) {
    Term term = design.terms().get(at);
    Slice slice = design.slice(at);
    String written = Formula.quoted(column(at));
    if (term instanceof CalendarTerm calendar) {
      written = calendar.part().name().toLowerCase(Locale.ROOT) + "(" + written + ")";
    }
    boolean levelled = term instanceof Factor;
    double[] values =
        Stream.of(rows.features())
            .mapToDouble(row -> levelled ? level(row, slice) : row.apply(slice.start()))
            .toArray();
    return new SampledColumn(column(at), written, levelled, values);
  }

  /** It is -1 in a row that has none. */
  private static int level(SparseVector row, Slice levels) {
    int found = Arrays.binarySearch(row.indices(), levels.start());
    int first = found >= 0 ? found : -found - 1;
    return first < row.indices().length && levels.contains(row.indices()[first])
        ? row.indices()[first]
        : -1;
  }
}
