package rpdg.option;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;

/** The values that were given for some options. They never change, and may hold secrets. */
public final class Options implements Serializable {
  public static final Options NONE = new Options(Map.of());

  private static final long serialVersionUID = 1;

  private final Map<String, Object> byName;

  private Options(Map<String, Object> byName) {
    this.byName = Map.copyOf(byName);
  }

  /** Takes a value of the option's type. */
  public Options with(Option<?> option, Object value) {
    Map<String, Object> all = new HashMap<>(byName);
    all.put(option.name(), value);
    return new Options(all);
  }

  public Options without(Option<?> option) {
    Map<String, Object> all = new HashMap<>(byName);
    all.remove(option.name());
    return new Options(all);
  }

  public Set<String> names() {
    return byName.keySet();
  }

  public boolean has(Option<?> option) {
    return byName.containsKey(option.name());
  }

  /** The value that was given, or null. */
  @SuppressWarnings("unchecked")
  public <T> @Nullable T given(Option<T> option) {
    return (T) byName.get(option.name());
  }

  /** The value that was given, or else the default. Refuses to do without both. */
  public <T> T get(Option<T> option) {
    T given = given(option);
    T value = given == null ? option.byDefault() : given;
    if (value == null) {
      throw new BadInputException(
          "Missing required option: '%s=%s'.".formatted(option.flag(), option.label()));
    }
    return value;
  }

  public boolean differsFromDefault(Option<?> option) {
    return has(option) && !Objects.deepEquals(given(option), option.byDefault());
  }

  public List<String> list(Option<String[]> option) {
    return List.of(get(option));
  }

  /** The constant that a choice names, as {@code one-se} names {@code ONE_SE}. */
  public <E extends Enum<E>> E constant(Option<String> option, Class<E> type) {
    return Enum.valueOf(type, get(option).toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** Puts values of the form KEY=VALUE into a map, in order. A refusal repeats none of them. */
  public Map<String, String> pairs(Option<String[]> option, Map<String, String> into) {
    for (String pair : get(option)) {
      int equals = pair.indexOf('=');
      if (equals < 1) {
        throw new BadInputException(
            option.flag() + " takes KEY=VALUE, and one of them has no key.");
      }
      into.put(pair.substring(0, equals).strip(), pair.substring(equals + 1));
    }
    return into;
  }

  /** The one that was given, of flags that stand for each other. Refuses none, and several. */
  public Option<String> oneOf(List<Option<String>> alternatives) {
    List<Option<String>> given = alternatives.stream().filter(this::has).toList();
    if (given.size() != 1) {
      throw new BadInputException(
          "Give %s of %s."
              .formatted(given.isEmpty() ? "one" : "only one", flags(alternatives, "and")));
    }
    return given.get(0);
  }

  /** Refuses a flag that lacks another which it needs, and flags that contradict each other. */
  public void requireConsistent() {
    for (Option<?> option : OptionTable.ALL.stream().filter(this::has).toList()) {
      if (!option.needs().isEmpty() && option.needs().stream().noneMatch(this::has)) {
        throw new BadInputException(
            "%s has no meaning without %s.".formatted(option.flag(), flags(option.needs(), "or")));
      }
      for (Option<?> rival : option.excludes()) {
        if (has(rival)) {
          throw new BadInputException(
              "Give only one of %s and %s.".formatted(option.flag(), rival.flag()));
        }
      }
    }
  }

  private static String flags(List<? extends Option<?>> options, String conjunction) {
    String listed = options.stream().map(Option::flag).collect(Collectors.joining(", "));
    return listed.replaceFirst(", ([^,]+)$", " " + conjunction + " $1");
  }
}
