package rpdg.terms.cell;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import rpdg.problem.BadInputException;

/** Finds a name in a list: as written, or else whatever its case, spaces, dots and dashes. */
public final class Names {
  private static final Pattern SPACED_SIGN = Pattern.compile("\\s*+([^\\p{L}\\p{N}\\s])\\s*");
  private static final Pattern SEPARATORS = Pattern.compile("[\\s\\p{Z}._-]+");

  private final List<String> names;
  private final Map<String, List<Integer>> byKey = new HashMap<>();

  public Names(List<String> names) {
    this.names = names;
    for (int i = 0; i < names.size(); i++) {
      byKey.computeIfAbsent(key(names.get(i)), key -> new ArrayList<>()).add(i);
    }
  }

  /** A name as the list has it, if it does. */
  public Optional<String> spelling(String name) {
    int at = find(name);
    return at < 0 ? Optional.empty() : Optional.of(names.get(at));
  }

  /** The position of a name, or -1. Refuses a name that fits several equally. */
  public int find(String name) {
    List<Integer> similar = byKey.getOrDefault(key(name), List.of());
    for (int at : similar) {
      if (names.get(at).equals(name)) {
        return at;
      }
    }
    // In a term's name, such as I(a - b), dots and dashes mean more than spaces do.
    List<Integer> respaced =
        similar.stream().filter(at -> unspaced(names.get(at)).equals(unspaced(name))).toList();
    if (respaced.size() == 1) {
      return respaced.get(0);
    } else if (similar.size() > 1) {
      throw new BadInputException(
          "The name %s could mean %s. Write it exactly."
              .formatted(Words.quote(name), Words.list(similar.stream().map(names::get).toList())));
    }
    return similar.isEmpty() ? -1 : similar.get(0);
  }

  /** A name without the spaces round its brackets, operators and other signs. */
  public static String unspaced(String name) {
    return SPACED_SIGN.matcher(name.strip()).replaceAll("$1");
  }

  /** What the spellings of one name have in common. */
  public static String key(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    return SEPARATORS.matcher(composed).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** A sentence such as " Did you mean 'age'?", or nothing when no candidate is near. */
  public static String suggestion(String typed, Collection<String> candidates) {
    String key = key(typed);
    LevenshteinDistance near = new LevenshteinDistance(Math.min(2, key.length() / 2));
    ToIntFunction<String> distance =
        candidate -> swapped(key, key(candidate)) ? 1 : near.apply(key, key(candidate));
    return candidates.stream()
        .filter(candidate -> distance.applyAsInt(candidate) >= 0)
        .min(Comparator.comparingInt(distance))
        .map(nearest -> " Did you mean " + Words.quote(nearest) + "?")
        .orElse("");
  }

  /** Whether two neighbouring letters have changed places, which is one slip but two edits. */
  private static boolean swapped(String typed, String meant) {
    int at = StringUtils.indexOfDifference(typed, meant);
    return at >= 0
        && at + 1 < typed.length()
        && meant.equals(
            typed.substring(0, at)
                + typed.charAt(at + 1)
                + typed.charAt(at)
                + typed.substring(at + 2));
  }
}
