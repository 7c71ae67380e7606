package rpdg.job.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rpdg.job.scoring.Contributions;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.Coefficients;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.NumberTerm;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;

/**
 * How each of a design's terms will be shown, and so what a pass over the rows must note. Terms
 * that read numbers are curves, whatever their kind. Of all others, the features are listed.
 *
 * @param numbers with {@code levels}, the columns that the curves read
 */
record EffectPlan(
    List<CurvedTerms> curves,
    List<ListedTerm> lists,
    List<Variable> numbers,
    List<Variable> levels) {
  /** With more plain numbers than this, each has only its slope. */
  private static final int MOST_LINES = 500;

  private static final int MOST_LISTED = 500;

  /** Of a term with more features, so many at either end are listed. */
  private static final int EXTREMES = 50;

  /**
   * The positions of some terms of one group, such as a spline and its gap, and their own design.
   */
  record CurvedTerms(int group, String name, int[] terms, Design design) {}

  /**
   * Some features of a term, ascending.
   *
   * @param counted whether they are 0 or 1, so that each has rows of its own
   */
  record ListedTerm(int group, int term, int[] features, boolean counted) {}

  static EffectPlan of(TrainedModel model) {
    Design design = model.preparation().design();
    Coefficients coefficients = model.coefficients();
    List<Slice> slices = Contributions.slices(model.preparation());
    List<CurvedTerms> curves = new ArrayList<>();
    List<ListedTerm> lists = new ArrayList<>();
    boolean lines = design.slices(NumberTerm.class::isInstance).size() <= MOST_LINES;
    for (int group = 0; group < slices.size(); group++) {
      Slice slice = slices.get(group);
      int[] all =
          IntStream.rangeClosed(design.termOf(slice.start()), design.termOf(slice.end() - 1))
              .toArray();
      int[] others = Arrays.stream(all).filter(term -> !design.levelled(term)).toArray();
      Design own = new Design(Arrays.stream(others).mapToObj(design.terms()::get).toList());
      boolean curved = isCurve(own) && (lines || !(own.terms().get(0) instanceof NumberTerm));
      if (curved) {
        curves.add(new CurvedTerms(group, slice.name(), others, own));
      }
      for (int term : all) {
        if (!curved || design.levelled(term)) {
          Slice features = design.slice(term);
          lists.add(
              new ListedTerm(
                  group, term, listed(features, coefficients), design.unitless(features.start())));
        }
      }
    }
    Map<Boolean, List<Variable>> read =
        curves.stream()
            .flatMap(curve -> curve.design.variables().stream())
            .distinct()
            .collect(Collectors.partitioningBy(Variable::valued));
    return new EffectPlan(
        curves, lists, read.getOrDefault(true, List.of()), read.getOrDefault(false, List.of()));
  }

  private static boolean isCurve(Design terms) {
    List<Variable> read = terms.variables();
    return read.stream().anyMatch(Variable::valued)
        && read.stream().allMatch(each -> each.valued() || each.content() == Content.LEVELS);
  }

  private static int[] listed(Slice term, Coefficients coefficients) {
    if (term.width() <= MOST_LISTED) {
      return term.features().toArray();
    }
    int[] columns = coefficients.columns();
    int first = Arrays.binarySearch(columns, term.start());
    IntStream.Builder found = IntStream.builder();
    for (int sign : new int[] {-1, 1}) {
      PriorityQueue<Map.Entry<Integer, Double>> kept =
          new PriorityQueue<>(Map.Entry.comparingByValue());
      for (int at = first < 0 ? -first - 1 : first;
          at < columns.length && columns[at] < term.end();
          at++) {
        double utmost = 0;
        for (double[] output : coefficients.values()) {
          utmost = Math.max(utmost, sign * output[at]);
        }
        if (utmost > (kept.size() < EXTREMES ? 0 : kept.element().getValue())) {
          kept.add(Map.entry(columns[at], utmost));
        }
        if (kept.size() > EXTREMES) {
          kept.remove();
        }
      }
      kept.forEach(entry -> found.add(entry.getKey()));
    }
    return found.build().distinct().sorted().toArray();
  }

  /** The listed features whose rows are to be summed up, ascending. */
  int[] counted() {
    return lists.stream()
        .filter(ListedTerm::counted)
        .map(ListedTerm::features)
        .flatMapToInt(Arrays::stream)
        .toArray();
  }
}
