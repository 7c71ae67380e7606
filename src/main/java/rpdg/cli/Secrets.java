package rpdg.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import scala.Tuple2;

/** Keeps the values of secret settings, and passwords in paths, out of what is shown or stored. */
final class Secrets {
  private static final String HIDDEN = "(redacted)";

  /** Hiding a shorter value would garble ordinary words and numbers. */
  private static final int SHORTEST = 6;

  private static final Pattern SECRET_KEY =
      Pattern.compile(
          "(?i)secret|password|passwd|token|credential|(access|account|private)[._-]?key");
  private static final Pattern SETTING =
      Pattern.compile("(?s)(?:--conf=|--read-option=)?([^=\\s]+)=(.*)");
  private static final Pattern IN_URL =
      Pattern.compile("(?<=://)[^/\\s:@]*+:[^\\s@]*+(?=@)|(?<=[?&]sig=|(?i:password)=)[^&;\\s]++");

  private final Set<String> values =
      new TreeSet<>(
          Comparator.comparing(String::length).reversed().thenComparing(Comparator.naturalOrder()));

  /** Learns from arguments, before a mistake in them can be echoed. */
  void learn(List<String> args) {
    for (String arg : args) {
      Matcher setting = SETTING.matcher(arg);
      if (setting.matches() && !setting.group(1).startsWith("--")) {
        learn(setting.group(1), setting.group(2), SECRET_KEY);
      }
    }
  }

  void learn(SparkConf conf) {
    Pattern own = Pattern.compile(conf.get("spark.redaction.regex", SECRET_KEY.pattern()));
    for (Tuple2<String, String> setting : conf.getAll()) {
      learn(setting._1(), setting._2(), SECRET_KEY);
      learn(setting._1(), setting._2(), own);
    }
  }

  private void learn(String key, String value, Pattern secretKey) {
    if (value.length() >= SHORTEST && secretKey.matcher(key).find()) {
      values.add(value);
    }
  }

  String hide(String text) {
    String hidden = IN_URL.matcher(text).replaceAll(HIDDEN);
    for (String value : values) {
      hidden = hidden.replace(value, HIDDEN);
    }
    return hidden;
  }
}
