package rpdg.linear.exact;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import rpdg.linear.model.Coordinates;

/**
 * A warning, which may name features.
 *
 * @param text a sentence or two. If there are features, {@code %s} stands for their names
 * @param features columns of the data, counted from 0
 */
public record Finding(String text, List<Integer> features) implements Serializable {
  private static final int MOST_NAMED = 8;

  public static Finding of(String text) {
    return new Finding(text, List.of());
  }

  /** Takes columns as the solver numbers them. The intercept's and the scale's are passed over. */
  static Finding about(String text, Coordinates coordinates, IntStream columns) {
    int[] inData = coordinates.columns().columns();
    return new Finding(
        text,
        columns
            .filter(j -> j > 0 && j <= inData.length)
            .mapToObj(j -> inData[j - 1])
            .distinct()
            .sorted()
            .toList());
  }

  /** The warning, with features called by their numbers. */
  public String describe() {
    return describe(String::valueOf, " (counted from 0)");
  }

  public String describe(IntFunction<String> names) {
    return describe(names, "");
  }

  private String describe(IntFunction<String> names, String note) {
    if (features.isEmpty()) {
      return text;
    }
    List<String> named = new ArrayList<>();
    int shown = features.size() > MOST_NAMED + 1 ? MOST_NAMED : features.size();
    features.stream().limit(shown).forEach(feature -> named.add(names.apply(feature)));
    if (shown < features.size()) {
      named.add(features.size() - shown + " others");
    }
    String last = named.remove(named.size() - 1);
    String list =
        named.isEmpty()
            ? "feature " + last
            : "features " + String.join(", ", named) + " and " + last;
    return text.replace("%s", list + note);
  }
}
