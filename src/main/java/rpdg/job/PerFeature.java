package rpdg.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import rpdg.job.features.FeatureNames;
import rpdg.option.Option;
import rpdg.option.Options;
import rpdg.terms.Design;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Words;

/**
 * A repeatable option whose entries are {@code V} for all features or {@code NAME=V} for some.
 *
 * @param others the value of the features that are not named
 */
record PerFeature(String option, double others, List<Map.Entry<String, Double>> named) {

  /** The values by feature, which are ascending. */
  record Resolved(double others, int[] features, double[] values) {
    double get(int feature) {
      int at = Arrays.binarySearch(features, feature);
      return at < 0 ? others : values[at];
    }
  }

  /** An entry may be infinite only as {@code byDefault} is. */
  static PerFeature parse(Options options, Option<String[]> option, double byDefault) {
    double others = byDefault;
    List<Map.Entry<String, Double>> named = new ArrayList<>();
    for (String entry : options.get(option)) {
      // The name of a level has an equals sign of its own.
      int equals = entry.lastIndexOf('=');
      String text = entry.substring(equals + 1).strip();
      double value = Numbers.plain(text, 0, text.length());
      if (Double.isInfinite(byDefault)
          && text.matches(byDefault < 0 ? "(?i)-inf(inity)?" : "(?i)\\+?inf(inity)?")) {
        value = byDefault;
      }
      OptionReader.require(
          !Double.isNaN(value), option, "a number or NAME=number", Words.quote(entry));
      if (equals < 0) {
        others = value;
      } else {
        named.add(Map.entry(entry.substring(0, equals).strip(), value));
      }
    }
    return new PerFeature(option.flag(), others, named);
  }

  List<Double> values() {
    return Stream.concat(Stream.of(others), named.stream().map(Map.Entry::getValue)).toList();
  }

  /** A later entry replaces an earlier one. */
  Resolved resolve(Design design) {
    FeatureNames names = new FeatureNames(design);
    SortedMap<Integer, Double> values = new TreeMap<>();
    for (Map.Entry<String, Double> entry : named) {
      for (int feature : names.select(entry.getKey(), option)) {
        values.put(feature, entry.getValue());
      }
    }
    return new Resolved(
        others,
        values.keySet().stream().mapToInt(feature -> feature).toArray(),
        values.values().stream().mapToDouble(value -> value).toArray());
  }
}
