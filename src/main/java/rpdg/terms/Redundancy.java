package rpdg.terms;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rpdg.terms.Design.Slice;

/**
 * The linear relations that a design has whatever the rows are. A column's levels add up to the
 * intercept's column, and so do its splines; their products with a feature add up to that feature.
 */
public record Redundancy(Design design) {
  /**
   * The features that are 0 if some features of the whole design are baselines. As in R, a cross
   * loses its products with a side's baseline only if the model has the cross of its other sides,
   * which then stands for them.
   */
  public IntStream fixedBy(IntPredicate baseline) {
    Set<List<Integer>> crosses = new HashSet<>();
    IntStream.range(0, design.terms().size()).forEach(term -> crosses.add(sidesWithout(term, -1)));
    IntStream.Builder fixed = IntStream.builder();
    for (int term = 0; term < design.terms().size(); term++) {
      BitSet contrasted = new BitSet();
      contrasted.set(0, design.sides(term).length == 0);
      for (int side = 0; side < design.sides(term).length; side++) {
        List<Integer> rest = sidesWithout(term, side);
        contrasted.set(
            side, rest.size() == 1 ? rest.get(0) >= design.hidden() : crosses.contains(rest));
      }
      for (int index : design.slice(term).features().toArray()) {
        int[] parts = design.multiplicands(index);
        if (contrasted.stream().anyMatch(side -> baseline.test(parts[side]))) {
          fixed.add(index);
        }
      }
    }
    return fixed.build();
  }

  /** The starts of all of a term's sides but one, ascending. */
  private List<Integer> sidesWithout(int term, int leftOut) {
    Slice[] sides = design.sides(term);
    return IntStream.range(0, sides.length)
        .filter(side -> side != leftOut)
        .mapToObj(side -> sides[side].start())
        .sorted()
        .toList();
  }

  /**
   * Whether a linear relation between some features is of that kind: they are whole terms that add
   * up to 1, or some are products and all differ only in what adds up to 1.
   */
  public boolean explains(Set<Integer> related) {
    if (related.stream().anyMatch(index -> design.multiplicands(index).length > 1)) {
      return related.stream().map(this::remainder).distinct().count() == 1;
    }
    int inWholeTerms =
        design.slices(Term::addsToOne).stream()
            .filter(term -> term.features().allMatch(related::contains))
            .mapToInt(Slice::width)
            .sum();
    return inWholeTerms == related.size();
  }

  private List<Integer> remainder(int index) {
    Design whole = design.whole();
    return Arrays.stream(design.multiplicands(index))
        .filter(part -> !whole.terms().get(whole.termOf(part)).addsToOne())
        .sorted()
        .boxed()
        .toList();
  }
}
