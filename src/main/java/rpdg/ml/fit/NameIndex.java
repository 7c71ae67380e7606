package rpdg.ml.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.problem.Naming;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/** Finds features and terms by what users write for them, wherever the names come from. */
public abstract class NameIndex implements Naming {
  /** A dash after a letter or a digit joins words, and is no sign. */
  private static final Pattern NUMBER = Pattern.compile("((?<![\\p{L}\\d])-)?\\d+(\\.\\d+)?");

  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_.]+");

  private @Nullable Names terms;
  private @Nullable Names features;

  protected abstract int width();

  /** The index of the feature with exactly this name, or -1. */
  public abstract int indexOf(String name);

  /** The features of one of the {@link #terms}. */
  protected abstract int[] featuresOf(String term);

  /** The features' names, but for any that are too many to list. */
  protected abstract List<String> listed();

  /** Those of the other features' names that a text may be a spelling of. */
  protected List<String> unlisted(String text) {
    return List.of();
  }

  @Override
  public final int[] select(String name, String purpose) {
    if (!named()) {
      return Naming.super.select(name, purpose);
    }
    return find(name).orElseThrow(() -> unknown(name, purpose));
  }

  /**
   * The features of some names with commas between. A name may have commas of its own, so the
   * longest that is known is taken.
   */
  public final int[] selectEach(String list, String purpose) {
    List<String> rest = List.of(list.split(",", -1));
    List<int[]> found = new ArrayList<>();
    while (!rest.isEmpty()) {
      int count = rest.size();
      while (find(first(count, rest)).isEmpty()) {
        if (--count == 0) {
          throw unknown(firstWithItsBrackets(rest), purpose);
        }
      }
      found.add(select(first(count, rest), purpose));
      rest = rest.subList(count, rest.size());
    }
    return found.stream().flatMapToInt(Arrays::stream).distinct().toArray();
  }

  private static String first(int count, List<String> pieces) {
    return String.join(",", pieces.subList(0, count)).strip();
  }

  private static String firstWithItsBrackets(List<String> pieces) {
    int count = 1;
    while (count < pieces.size()
        && first(count, pieces).chars().map(c -> c == '(' ? 1 : c == ')' ? -1 : 0).sum() > 0) {
      count++;
    }
    return first(count, pieces);
  }

  /** A name that is both a feature's and a term's, as a date's is, means the feature. */
  protected Optional<int[]> find(String name) {
    return spelling(name)
        .map(meant -> indexOf(meant) >= 0 ? new int[] {indexOf(meant)} : featuresOf(meant));
  }

  private synchronized Optional<String> spelling(String name) {
    if (indexOf(name) >= 0) {
      return Optional.of(name);
    }
    terms = terms == null ? new Names(terms()) : terms;
    Optional<String> term = among(terms, name);
    if (term.isPresent()) {
      return term;
    }
    features = features == null ? new Names(listed()) : features;
    return among(features, name).or(() -> among(new Names(unlisted(name)), name));
  }

  /** Dots and dashes may differ, but not within numbers: the level 1.5 is neither 15 nor -15. */
  private static Optional<String> among(Names known, String name) {
    return known.spelling(name).filter(meant -> numbers(meant).equals(numbers(name)));
  }

  private static List<String> numbers(String name) {
    return matches(NUMBER, Names.unspaced(name));
  }

  private static List<String> matches(Pattern pattern, String text) {
    return pattern
        .matcher(text.toLowerCase(Locale.ROOT))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  private BadInputException unknown(String name, String purpose) {
    List<String> known = Stream.concat(terms().stream(), listed().stream()).toList();
    String suggestion = Names.suggestion(name, known);
    List<String> words = matches(WORD, name);
    if (suggestion.isEmpty() && !words.isEmpty()) {
      // Such as log(x) for x, or a:b for b:a.
      suggestion =
          known.stream()
              .filter(each -> matches(WORD, each).containsAll(words))
              .findFirst()
              .map(each -> " Did you mean " + Words.quote(each) + "?")
              .orElse("");
    }
    return new BadInputException(
        "There is no feature %s for %s.%s The features run from %s to %s."
            .formatted(
                Words.quote(name),
                purpose,
                suggestion,
                Words.quote(feature(0)),
                Words.quote(feature(width() - 1))));
  }
}
