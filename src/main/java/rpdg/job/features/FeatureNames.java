package rpdg.job.features;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.Factor;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/** Finds a design's features by their names. It lists those that are not numbered, so keep it. */
public final class FeatureNames {
  private static final Pattern NUMBERED = Pattern.compile("(\\d{1,9})]?$");

  private final Design design;
  private final List<Slice> numbered;
  private @Nullable Map<String, Integer> listed;

  public FeatureNames(Design design) {
    this.design = design;
    numbered = design.slices(term -> term.firstNumber().isPresent());
  }

  /** The index of the feature with exactly this name, or -1. */
  public int indexOf(String name) {
    Integer index = listed().get(name);
    Matcher number = NUMBERED.matcher(name);
    if (index != null || !number.find()) {
      return index == null ? -1 : index;
    }
    for (Slice run : numbered) {
      int first = design.terms().get(design.termOf(run.start())).firstNumber().orElseThrow();
      int at = run.start() + Integer.parseInt(number.group(1)) - first;
      if (run.contains(at) && design.feature(at).equals(name)) {
        return at;
      }
    }
    return -1;
  }

  /** The features of each factor, by its name. */
  public Map<String, Slice> factors() {
    Map<String, Slice> factors = new LinkedHashMap<>();
    for (Slice levels : design.slices(Factor.class::isInstance)) {
      factors.putIfAbsent(design.factor(levels.start()).orElseThrow().factor(), levels);
    }
    return factors;
  }

  /** The features that an option names: one feature, or all of a group's or a factor's. */
  public int[] select(String name, String option) {
    if (indexOf(name) >= 0) {
      return new int[] {indexOf(name)};
    }
    int group = new Names(design.groups().stream().map(Slice::name).toList()).find(name);
    Slice all = group >= 0 ? design.groups().get(group) : factors().get(name);
    if (all != null) {
      return all.features().toArray();
    }
    List<String> known = List.copyOf(listed().keySet());
    int similar = new Names(known).find(name);
    if (similar >= 0) {
      return new int[] {indexOf(known.get(similar))};
    }
    throw new BadInputException(
        "There is no feature %s for %s.%s The features run from %s to %s."
            .formatted(
                Words.quote(name),
                option,
                Names.suggestion(name, known),
                Words.quote(design.feature(0)),
                Words.quote(design.feature(design.width() - 1))));
  }

  private Map<String, Integer> listed() {
    if (listed == null) {
      listed = new LinkedHashMap<>();
      for (Slice run : design.slices(term -> term.firstNumber().isEmpty())) {
        for (int index = run.start(); index < run.end(); index++) {
          listed.putIfAbsent(design.feature(index), index);
        }
      }
    }
    return listed;
  }
}
