package rpdg.option;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the table: a flag of some commands, a Param of some estimators, or both.
 *
 * @param name the flag without its dashes, or the Param's name if there is no flag
 * @param label what stands for the value in a flag's help
 * @param help whole sentences, in which backticks mark what is written literally
 * @param byDefault a default outside the domain is a Param's way to say "not given"
 * @param param the Param's name; empty if no estimator has the option
 * @param needs it has no meaning unless one of these is given too
 * @param excludes it contradicts each of these
 */
public record Option<T>(
    String name,
    OptionType type,
    String label,
    String help,
    @Nullable T byDefault,
    Domain domain,
    Set<Host> hosts,
    String param,
    List<Option<?>> needs,
    List<Option<?>> excludes,
    Set<Trait> traits) {

  /** What a value is. A flag whose value is an array may be repeated. */
  public enum OptionType {
    SWITCH,
    INTEGER,
    LONG,
    NUMBER,
    /** A number, which a flag may write as 90s, 30m or 2h. */
    SECONDS,
    TEXT,
    TEXTS,
    NUMBERS,
    INDICES,
    /** A matrix of MLlib's, which only a Param can hold. */
    MATRIX
  }

  /** How the rest of the program treats an option. */
  public enum Trait {
    /** A checkpoint resumes only a fit with the same value. */
    IDENTITY,
    /** A run's summary lists the value even where it is the default. */
    RECORDED,
    /** It names a run's place, which a repeat must not take, so options.conf leaves it out. */
    PLACE,
    /** Each of the flag's values may be a list with commas. */
    COMMAS,
    /** The job works out what to set the Param to, and does not just pass the flag's value on. */
    TRANSLATED
  }

  public String flag() {
    return "--" + name;
  }

  /** The same as a Param of this name. */
  Option<T> named(String paramName) {
    return new Option<>(
        name, type, label, help, byDefault, domain, hosts, paramName, needs, excludes, traits);
  }

  public boolean isFlag() {
    return !Host.ESTIMATORS.containsAll(hosts);
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  public boolean isArray() {
    return type == OptionType.TEXTS || type == OptionType.NUMBERS || type == OptionType.INDICES;
  }

  /** A Param also accepts its default. An array is checked against the data, when it is used. */
  public boolean paramAccepts(Object value) {
    return isArray() || value.equals(byDefault) || domain.contains(value);
  }

  /** The default as users would write it; empty if there is none, or it amounts to none. */
  public Optional<String> defaultText() {
    if (byDefault instanceof Double number) {
      return Double.isFinite(number)
          ? Optional.of(BigDecimal.valueOf(number).stripTrailingZeros().toPlainString())
          : Optional.empty();
    }
    return Optional.ofNullable(byDefault)
        .filter(value -> !isArray() && !value.equals(false) && !value.equals(""))
        .map(Object::toString);
  }

  /** The help, and then the values that are allowed. */
  public String description() {
    return domain.rule().isEmpty() ? help : help + " Must be " + domain.rule() + ".";
  }

  /** The same without backticks, for a terminal or a docstring. */
  public String plainDescription() {
    return description().replace("`", "");
  }
}
