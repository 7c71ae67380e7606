package rpdg.option;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rpdg.option.Option.OptionType;
import rpdg.option.Option.Trait;

/** The words in which an entry of the table is written. A {@link Topic} makes it an option. */
final class Draft<T> {
  private final String name;
  private final OptionType type;
  private final String label;
  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  private @Nullable T byDefault;
  private Domain domain = Domain.ANY;
  private @Nullable Set<Host> onlyFor;
  private Set<Host> estimators = Set.of();
  private String param;
  private List<Option<?>> needs = List.of();
  private List<Option<?>> excludes = List.of();

  Draft(String name, OptionType type, String label) {
    this.name = name;
    this.type = type;
    this.label = label;
    param = camelCase(name);
  }

  static String camelCase(String flag) {
    return Pattern.compile("-(.)")
        .matcher(flag)
        .replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
  }

  static Draft<Boolean> toggle(String name) {
    return new Draft<Boolean>(name, OptionType.SWITCH, "").orElse(false);
  }

  static Draft<Integer> integer(String name) {
    return new Draft<>(name, OptionType.INTEGER, "N");
  }

  static Draft<Double> number(String name) {
    return new Draft<>(name, OptionType.NUMBER, "X");
  }

  static Draft<String> text(String name, String label) {
    return new Draft<>(name, OptionType.TEXT, label);
  }

  static Draft<String> choice(String name, String... words) {
    return text(name, "NAME").in(Domain.oneOf(List.of(words)));
  }

  static Draft<String[]> texts(String name, String label) {
    return new Draft<String[]>(name, OptionType.TEXTS, label).orElse(new String[0]);
  }

  static Draft<double[]> numbers(String name, String label) {
    return new Draft<double[]>(name, OptionType.NUMBERS, label)
        .orElse(new double[0])
        .is(Trait.COMMAS);
  }

  static Draft<int[]> indices(String name) {
    return new Draft<int[]>(name, OptionType.INDICES, "").orElse(new int[0]);
  }

  /** Sets the default; null for none. */
  Draft<T> orElse(@Nullable T value) {
    byDefault = value;
    return this;
  }

  Draft<T> in(Domain allowed) {
    domain = allowed;
    return this;
  }

  /** The commands that have the flag, in place of the topic's. */
  Draft<T> onlyFor(Host... commands) {
    onlyFor = Set.of(commands);
    return this;
  }

  /** Makes it a Param of every estimator too, under a name that is not the flag's. */
  Draft<T> paramNamed(String paramName) {
    param = paramName;
    return param();
  }

  /** Makes it a Param too, of these estimators or else of all. */
  Draft<T> param(Host... only) {
    estimators = only.length == 0 ? Host.ESTIMATORS : Set.of(only);
    return this;
  }

  /** Makes it a Param of these estimators or else of all, and no flag. */
  Draft<T> paramOnly(Host... only) {
    return onlyFor().param(only);
  }

  Draft<T> needs(Option<?>... anyOf) {
    needs = List.of(anyOf);
    return this;
  }

  Draft<T> excludes(Option<?>... each) {
    excludes = List.of(each);
    return this;
  }

  Draft<T> is(Trait... more) {
    traits.addAll(List.of(more));
    return this;
  }

  Option<T> complete(Set<Host> commands, String help) {
    Set<Host> hosts = EnumSet.noneOf(Host.class);
    hosts.addAll(onlyFor == null ? commands : onlyFor);
    hosts.addAll(estimators);
    String paramName = estimators.isEmpty() ? "" : param;
    return new Option<>(
        name, type, label, help, byDefault, domain, hosts, paramName, needs, excludes, traits);
  }
}
