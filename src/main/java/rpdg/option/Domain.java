package rpdg.option;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;

/**
 * The values that an option allows. For an array, these are the values of each element.
 *
 * @param rule completes the sentence "It must be ..."; empty where any value will do
 * @param choices all the allowed words, if they can be listed
 */
public record Domain(String rule, Predicate<Object> test, List<String> choices) {
  static final Domain ANY = new Domain("", value -> true, List.of());
  static final Domain FRACTION = numbers("between 0 and 1", value -> value > 0 && value < 1);

  public boolean contains(Object value) {
    return test.test(value);
  }

  static Domain numbers(String rule, DoublePredicate test) {
    return new Domain(rule, value -> test.test(((Number) value).doubleValue()), List.of());
  }

  static Domain atLeast(int least) {
    return numbers(least + " or more", value -> value >= least && Double.isFinite(value));
  }

  static Domain range(int least, int greatest) {
    return numbers(
        "from " + least + " to " + greatest, value -> value >= least && value <= greatest);
  }

  static Domain matching(String pattern, String rule) {
    return new Domain(rule, value -> ((String) value).matches(pattern), List.of());
  }

  static Domain oneOf(List<String> choices) {
    String rule = (choices.size() > 1 ? "one of " : "") + String.join(", ", choices);
    return new Domain(rule, choices::contains, choices);
  }
}
