package rpdg.option;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import rpdg.problem.BadInputException;

/**
 * The Params of {@code RpdgFormula}, which are the flags of train. Each has the name that it has in
 * the other estimators, or else its own in camel case.
 */
public final class FormulaEntries {
  /** Flags for which MLlib has a Param of the opposite sense. */
  private static final Map<Option<Boolean>, Option<Boolean>> OPPOSITES =
      Map.of(
          ModelEntries.NO_INTERCEPT, ModelEntries.FIT_INTERCEPT,
          ModelEntries.NO_STANDARDIZATION, ModelEntries.STANDARDIZATION);

  private static final List<Option<?>> FLAGS =
      OptionTable.of(Host.TRAIN).stream()
          .filter(
              flag ->
                  Stream.of(InputEntries.SOURCES, CommandEntries.OUTPUTS, CommandEntries.SPARK)
                      .noneMatch(topic -> topic.options().contains(flag)))
          .toList();

  public static final List<Option<?>> ALL =
      Stream.concat(
              FLAGS.stream().<Option<?>>map(FormulaEntries::param),
              Stream.of(ModelEntries.REG_PARAM, ColumnEntries.PREDICTION_COL))
          .toList();

  /** The model's Param for its Python client. */
  public static final Option<String> CONNECT_REQUEST =
      Draft.text("connectRequest", "").paramOnly().complete(Set.of(), "For internal use.");

  private FormulaEntries() {}

  private static Option<?> param(Option<?> flag) {
    Option<?> opposite = OPPOSITES.get(flag);
    if (opposite != null) {
      return opposite;
    }
    // A tuner varies regParam, which is therefore one number.
    return flag.equals(ModelEntries.STRENGTHS)
        ? flag.named("regParams")
        : flag.param().isEmpty() ? flag.named(Draft.camelCase(flag.name())) : flag;
  }

  /** The flags, by name, that say the same as these values of Params. */
  public static Map<String, Object> flags(Options params) {
    Map<String, Object> flags = new LinkedHashMap<>();
    for (Option<?> flag : FLAGS) {
      Option<?> param = param(flag);
      Object value = params.given(param);
      if (value != null && !meansNone(param, value)) {
        flags.put(flag.name(), OPPOSITES.containsKey(flag) ? value.equals(false) : value);
      }
    }
    if (params.has(ModelEntries.REG_PARAM)) {
      if (params.differsFromDefault(ModelEntries.STRENGTHS)) {
        throw new BadInputException("Set only one of regParam and regParams.");
      }
      flags.put(ModelEntries.STRENGTHS.name(), params.get(ModelEntries.REG_PARAM));
    }
    return flags;
  }

  private static boolean meansNone(Option<?> param, Object value) {
    return value.equals(param.byDefault())
        && (param.defaultText().isEmpty() || !param.domain().contains(value));
  }
}
