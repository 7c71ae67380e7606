package rpdg.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.option.ColumnEntries;
import rpdg.option.CommandEntries;
import rpdg.option.Domain;
import rpdg.option.Host;
import rpdg.option.Option;
import rpdg.option.Option.OptionType;
import rpdg.option.Option.Trait;
import rpdg.option.OptionTable;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/** Reads a command's options from names and plain values, wherever those come from. */
public final class OptionReader {
  private static final Pattern COMMA = Pattern.compile(",");
  private static final Pattern TIME =
      Pattern.compile("(\\d+(?:\\.\\d+)?(?:E-?\\d+)?) ?(ms|s|m|min|h|)");

  private OptionReader() {}

  /**
   * Refuses an unknown name, a value out of its domain, and options that do not go together.
   *
   * @param given by the flag's name, without its leading dashes and with dashes or underscores. A
   *     value is a text, a number, a boolean, or an array or collection of those. Null, false and
   *     an empty collection count as not given
   */
  public static Options read(Host command, Map<String, ? extends @Nullable Object> given) {
    Options options = Options.NONE;
    for (Map.Entry<String, ? extends @Nullable Object> entry : given.entrySet()) {
      options = add(options, command, entry.getKey(), texts(entry.getValue()));
    }
    // What --auto chooses may be what another option needs.
    if (!options.get(ColumnEntries.AUTO)) {
      options.requireConsistent();
    }
    return options;
  }

  private static Option<?> find(Host command, String name) {
    List<Option<?>> known = OptionTable.of(command);
    List<String> flags = known.stream().map(Option::flag).toList();
    String flag = "--" + name.replace('_', '-');
    if (!flags.contains(flag)) {
      throw new BadInputException(
          "Unknown option " + Words.quote(flag) + "." + Names.suggestion(flag, flags));
    }
    return known.get(flags.indexOf(flag));
  }

  /** The texts' values are appended to those of an array, and replace any other value. */
  static Options add(Options options, Host command, String name, List<String> texts) {
    return add(options, find(command, name), texts);
  }

  /** A value of an option's own type, from one that {@link #read} would take. */
  public static Object value(Option<?> option, Object given) {
    if (given.equals(option.byDefault())) {
      return given;
    }
    return option.type() == OptionType.SWITCH
        ? element(option, given.toString())
        : add(Options.NONE, option, texts(given)).get(option);
  }

  private static Options add(Options options, Option<?> option, List<String> texts) {
    if (option.is(Trait.COMMAS) && !option.isArray() && !texts.isEmpty()) {
      return options.with(option, element(option, String.join(",", texts)));
    } else if (texts.size() > 1 && !option.isArray()) {
      throw new BadInputException(option.flag() + " takes only one value.");
    }
    Stream<String> parts =
        option.is(Trait.COMMAS) ? texts.stream().flatMap(COMMA::splitAsStream) : texts.stream();
    List<Object> values = new ArrayList<>(elements(options.given(option)));
    parts.forEach(part -> values.add(element(option, part)));
    if (values.isEmpty() || values.get(values.size() - 1).equals(false)) {
      return options.without(option);
    }
    return options.with(
        option,
        switch (option.type()) {
          case TEXTS -> values.toArray(String[]::new);
          case NUMBERS -> values.stream().mapToDouble(value -> (Double) value).toArray();
          default -> values.get(values.size() - 1);
        });
  }

  private static Object element(Option<?> option, String text) {
    Domain domain = option.domain();
    Object value = parse(option, text);
    if (!domain.contains(value)) {
      throw new BadInputException(
          "%s must be %s, not %s.%s"
              .formatted(
                  option.flag(),
                  domain.rule(),
                  value instanceof String ? Words.quote(text) : value,
                  Names.suggestion(text, domain.choices())));
    }
    return value;
  }

  private static Object parse(Option<?> option, String text) {
    try {
      return switch (option.type()) {
        case SWITCH -> {
          require(text.matches("(?i)true|false|"), option, "true or false", Words.quote(text));
          yield !text.equalsIgnoreCase("false");
        }
        case INTEGER -> Integer.valueOf(text);
        case LONG -> Long.valueOf(text);
        case NUMBER, NUMBERS -> Double.valueOf(text);
        case SECONDS -> seconds(option, text);
        case TEXT, TEXTS ->
            option.domain().choices().isEmpty() ? text : text.toLowerCase(Locale.ROOT);
        case INDICES, MATRIX -> throw new IllegalStateException("No flag can be of this type");
      };
    } catch (NumberFormatException e) {
      boolean whole = option.type() == OptionType.INTEGER || option.type() == OptionType.LONG;
      String rule = option.domain().rule();
      throw new BadInputException(
          "%s must be a %snumber%s, not %s."
              .formatted(
                  option.flag(),
                  whole ? "whole " : "",
                  rule.isEmpty() ? "" : " (" + rule + ")",
                  Words.quote(text)),
          e);
    }
  }

  private static double seconds(Option<?> option, String text) {
    Matcher time = TIME.matcher(text);
    require(time.matches(), option, "a time such as 90s, 30m or 2h", Words.quote(text));
    int millis =
        switch (time.group(2)) {
          case "ms" -> 1;
          case "m", "min" -> 60_000;
          case "h" -> 3_600_000;
          default -> 1000;
        };
    return Double.parseDouble(time.group(1)) * millis / 1000;
  }

  static void require(boolean holds, Option<?> option, String rule, Object value) {
    if (!holds) {
      throw new BadInputException(option.flag() + " must be " + rule + ", not " + value + ".");
    }
  }

  /**
   * The options in force, as a summary stores them and as {@link #read} takes them back. Spark's
   * are left out, as they may hold secrets, and so is --auto, whose choices stand in its place.
   */
  public static Map<String, Object> recorded(Host command, Options options) {
    Map<String, Object> recorded = new LinkedHashMap<>();
    for (Option<?> option : OptionTable.of(command)) {
      boolean replaced =
          OptionTable.ALL.stream()
              .anyMatch(each -> options.has(each) && each.excludes().contains(option));
      if ((options.has(option) || (option.is(Trait.RECORDED) && !replaced))
          && !CommandEntries.SPARK.options().contains(option)) {
        List<Object> values =
            elements(options.get(option)).stream()
                .map(value -> option.type() == OptionType.SECONDS ? value + "s" : value)
                .map(
                    value ->
                        value instanceof String text
                            ? Redaction.of(option.flag(), text).shown()
                            : value)
                .toList();
        recorded.put(option.name(), option.isArray() ? values : values.get(0));
      }
    }
    recorded.remove(ColumnEntries.AUTO.name());
    return recorded;
  }

  /** The options as a command line would give them. */
  static List<String> arguments(Options options) {
    return OptionTable.ALL.stream()
        .filter(option -> option.isFlag() && options.has(option))
        .flatMap(flag -> texts(options.given(flag)).stream().map(text -> flag.flag() + "=" + text))
        .toList();
  }

  private static List<String> texts(@Nullable Object value) {
    Collection<?> values = value instanceof Collection<?> all ? all : elements(value);
    return values.stream().map(String::valueOf).toList();
  }

  private static List<?> elements(@Nullable Object value) {
    if (value instanceof double[] numbers) {
      return Arrays.stream(numbers).boxed().toList();
    }
    return value instanceof String[] texts ? List.of(texts) : Stream.ofNullable(value).toList();
  }
}
