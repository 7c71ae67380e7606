package rpdg.problem;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The words of a warning or a refusal, which may be about features. The solver knows those only by
 * their indices, so they stay apart from the text until a {@link Naming} is at hand.
 *
 * @param text a sentence or two. If there are features, {@code %s} stands for their names
 * @param features columns of the data, counted from 0
 */
public record Finding(String text, List<Integer> features) implements Serializable {
  private static final int MOST_NAMED = 8;

  public static Finding of(String text, Integer... features) {
    return new Finding(text, List.of(features));
  }

  public String describe(Naming naming) {
    if (features.isEmpty()) {
      return text;
    }
    List<String> all = features.stream().map(naming::mention).distinct().toList();
    int shown = all.size() > MOST_NAMED + 1 ? MOST_NAMED : all.size();
    List<String> named = new ArrayList<>(all.subList(0, shown));
    if (shown < all.size()) {
      named.add(all.size() - shown + " others");
    }
    String last = named.remove(named.size() - 1);
    String list =
        named.isEmpty()
            ? "feature " + last
            : "features " + String.join(", ", named) + " and " + last;
    return text.replace("%s", naming.named() ? list : list + " (counted from 0)");
  }
}
