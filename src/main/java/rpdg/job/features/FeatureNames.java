package rpdg.job.features;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import rpdg.job.input.Names;
import rpdg.job.input.Words;
import rpdg.problem.BadInputException;

/** The names of a model's features. Numbered ones are made on demand, so width costs nothing. */
public final class FeatureNames {
  private static final Pattern NUMBERED = Pattern.compile("(\\d{1,9})]?$");

  private final List<Feature> features;
  private final int[] starts;
  private final Map<String, Integer> listed = new LinkedHashMap<>();

  FeatureNames(List<Feature> features) {
    this.features = features;
    starts = new int[features.size() + 1];
    for (int i = 0; i < features.size(); i++) {
      Feature feature = features.get(i);
      starts[i + 1] = starts[i] + feature.width();
      for (int at = 0; !feature.numbered() && at < feature.width(); at++) {
        listed.putIfAbsent(feature.name(at), starts[i] + at);
      }
    }
  }

  public int size() {
    return starts[features.size()];
  }

  /** Such as {@code age}, {@code city=Paris}, {@code embedding[3]}, or a LIBSVM index. */
  public String get(int index) {
    int found = Arrays.binarySearch(starts, index);
    int column = found >= 0 ? found : -found - 2;
    return features.get(column).name(index - starts[column]);
  }

  /** The index of the feature with exactly this name, or -1. */
  public int indexOf(String name) {
    Integer index = listed.get(name);
    Matcher number = NUMBERED.matcher(name);
    if (index != null || !number.find()) {
      return index == null ? -1 : index;
    }
    for (int i = 0; i < features.size(); i++) {
      Feature feature = features.get(i);
      int at = Integer.parseInt(number.group(1)) - feature.firstIndex();
      if (feature.numbered() && at >= 0 && at < feature.width() && feature.name(at).equals(name)) {
        return starts[i] + at;
      }
    }
    return -1;
  }

  /** The features that an option names: one feature, or all of a column's. */
  public int[] select(String name, String option) {
    if (indexOf(name) >= 0) {
      return new int[] {indexOf(name)};
    }
    int column = new Names(features.stream().map(Feature::column).toList()).find(name);
    if (column >= 0) {
      return IntStream.range(starts[column], starts[column + 1]).toArray();
    }
    List<String> known = List.copyOf(listed.keySet());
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
                Words.quote(get(0)),
                Words.quote(get(size() - 1))));
  }
}
