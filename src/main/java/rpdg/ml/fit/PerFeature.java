package rpdg.ml.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import rpdg.problem.BadInputException;
import rpdg.problem.Naming;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Words;

/**
 * A flag or a Param whose entries are {@code X} for all features or {@code NAME=X} for some.
 *
 * @param option what the user calls it
 * @param others the value of the features that are not named, if an entry gives one
 */
public record PerFeature(
    String option, OptionalDouble others, List<Map.Entry<String, Double>> named) {

  /** An entry may be infinite only as {@code neutral} is, the value that has no effect. */
  public static PerFeature parse(String option, String[] entries, double neutral) {
    OptionalDouble others = OptionalDouble.empty();
    List<Map.Entry<String, Double>> named = new ArrayList<>();
    for (String entry : entries) {
      // The name of a level or a term may have equals signs of its own.
      int equals = entry.lastIndexOf('=');
      String text = entry.substring(equals + 1).strip();
      double value = Numbers.plain(text, 0, text.length());
      if (Double.isInfinite(neutral)
          && text.matches(neutral < 0 ? "(?i)-inf(inity)?" : "(?i)\\+?inf(inity)?")) {
        value = neutral;
      }
      if (Double.isNaN(value)) {
        throw new BadInputException(
            option + " must be a number or NAME=number, not " + Words.quote(entry) + ".");
      } else if (equals < 0) {
        others = OptionalDouble.of(value);
      } else {
        named.add(Map.entry(entry.substring(0, equals).strip(), value));
      }
    }
    return new PerFeature(option, others, named);
  }

  public DoubleStream values() {
    return DoubleStream.concat(others.stream(), named.stream().mapToDouble(Map.Entry::getValue));
  }

  /** The values of the named features. A later entry replaces an earlier one. */
  public SortedMap<Integer, Double> resolve(Naming naming) {
    SortedMap<Integer, Double> values = new TreeMap<>();
    for (Map.Entry<String, Double> entry : named) {
      for (int feature : naming.select(entry.getKey(), option)) {
        values.put(feature, entry.getValue());
      }
    }
    return values;
  }

  /** The values of all features, where these entries replace those that are given. */
  public double[] over(double[] given, Naming naming) {
    SortedMap<Integer, Double> own = resolve(naming);
    double[] all = new double[given.length];
    Arrays.setAll(all, j -> own.getOrDefault(j, others.orElse(given[j])));
    return all;
  }
}
