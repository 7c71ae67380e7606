package rpdg.job.formula;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import rpdg.job.formula.Syntax.Application;
import rpdg.job.formula.Syntax.Argument;
import rpdg.job.formula.Syntax.Identifier;
import rpdg.job.formula.Syntax.Negation;
import rpdg.job.formula.Syntax.Numeral;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/** A function's arguments: so many without names, and some settings that have them. */
final class Arguments {
  private final FormulaText source;
  private final List<Syntax> unnamed;
  private final Map<String, Syntax> settings = new HashMap<>();

  /** Refuses any others. */
  Arguments(FormulaText source, Application call, int count, String... known) {
    this.source = source;
    String function = call.function().name() + "()";
    for (Argument argument : call.arguments()) {
      Identifier name = argument.name();
      if (name != null && !List.of(known).contains(name.name())) {
        throw source.refuse(
            name.extent(),
            "%s has no setting %s.%s%s"
                .formatted(
                    function,
                    Words.quote(name.name()),
                    Names.suggestion(name.name(), List.of(known)),
                    known.length == 0 ? "" : " It takes " + String.join(" or ", known) + "."));
      } else if (name != null && settings.put(name.name(), argument.value()) != null) {
        throw source.refuse(name.extent(), function + " is given this setting twice.");
      }
    }
    unnamed =
        call.arguments().stream().filter(each -> each.name() == null).map(Argument::value).toList();
    if (unnamed.size() != count) {
      throw source.refuse(
          (unnamed.size() > count ? unnamed.get(count) : call).extent(),
          "%s takes %s%s."
              .formatted(
                  function,
                  Words.count(count, "argument"),
                  known.length == 0 ? "" : ", and settings by name, as in " + known[0] + " = 10"));
    }
  }

  List<Syntax> unnamed() {
    return unnamed;
  }

  Syntax first() {
    return unnamed.get(0);
  }

  @Nullable Syntax setting(String name) {
    return settings.get(name);
  }

  /** A setting that is a whole number in a range. */
  int whole(String name, int least, int most, int byDefault) {
    Syntax given = settings.get(name);
    if (given == null) {
      return byDefault;
    }
    double value = number(given);
    if (value < least || value > most || value != Math.rint(value)) {
      throw source.refuse(
          given.extent(), "%s must be a whole number from %s to %s.".formatted(name, least, most));
    }
    return (int) value;
  }

  /** A setting that is written as {@code c(1, 2)}, with so many numbers at most. */
  List<Double> numbers(String name, int most) {
    Syntax given = settings.get(name);
    if (given == null) {
      return List.of();
    }
    int count = Operands.applies(given, "c") ? ((Application) given).arguments().size() : 0;
    if (count < 1 || count > most) {
      throw source.refuse(
          given.extent(), "%s takes up to %s numbers, as in c(20, 40).".formatted(name, most));
    }
    return new Arguments(source, (Application) given, count)
        .unnamed.stream().map(this::number).toList();
  }

  /**
   * A setting's number for each unnamed argument, which is 0 if it is not given.
   *
   * @param shared whether one number may stand for all
   * @param wanted says which numbers are allowed
   */
  List<Double> ofEach(String name, boolean shared, DoublePredicate allowed, String wanted) {
    Syntax given = settings.get(name);
    if (given == null) {
      return Collections.nCopies(unnamed.size(), 0.0);
    }
    List<Double> values =
        Operands.applies(given, "c")
            ? numbers(name, unnamed.size())
            : Collections.nCopies(shared ? unnamed.size() : 1, number(given));
    if (values.size() < unnamed.size()) {
      throw source.refuse(
          given.extent(),
          "%1$s takes a number for each value, as in %1$s = c(24, %2$s)."
              .formatted(name, shared ? 8 : 0));
    } else if (!values.stream().allMatch(allowed::test)) {
      throw source.refuse(given.extent(), "%s must be %s.".formatted(name, wanted));
    }
    return values;
  }

  private double number(Syntax part) {
    if (part instanceof Negation negation) {
      return 0 - number(negation.operand());
    } else if (part instanceof Numeral numeral) {
      return numeral.value();
    }
    throw source.refuse(part.extent(), "The formula needs a number here.");
  }
}
