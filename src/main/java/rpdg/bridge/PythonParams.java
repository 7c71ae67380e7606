package rpdg.bridge;

import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.option.CommandEntries;
import rpdg.option.FormulaEntries;
import rpdg.option.Host;
import rpdg.option.Option;
import rpdg.option.Option.OptionType;
import rpdg.option.OptionTable;

/**
 * Writes the Python package's Params, accessors and keywords from the table of options. The build
 * runs it, so that Python has them with their types where there is no JVM to ask.
 */
public final class PythonParams {
  private static final String HEAD =
      """
      \"""Written by the build from the table of options, rpdg.option in Java. Do not edit it.\"""

      from __future__ import annotations

      from typing import TypedDict

      from pyspark.ml.linalg import Matrix
      from pyspark.ml.param import Params
      from pyspark.ml.param import TypeConverters as As

      from rpdg._declare import Indices, Numbers, Values, accessors, twin
      """;

  /** A converter of PySpark's, and the hint for what it takes. */
  private record PythonType(String converter, String hint) {}

  private PythonParams() {}

  /** Takes the file to write. */
  public static void main(String[] args) throws IOException {
    List<Option<?>> shared =
        OptionTable.ALL.stream()
            .filter(option -> option.hosts().containsAll(Host.ESTIMATORS))
            .toList();
    StringBuilder module = new StringBuilder(HEAD).append(classes("Linear", "TypedDict", shared));
    for (Host estimator : new TreeSet<>(Host.ESTIMATORS)) {
      List<Option<?>> own =
          OptionTable.of(estimator).stream().filter(option -> !shared.contains(option)).toList();
      module.append(classes(estimator.title(), "LinearKeywords", own));
    }
    module
        .append(classes("RpdgFormula", "TypedDict", FormulaEntries.ALL))
        .append(keywords("TrainOptions", Host.TRAIN))
        .append(keywords("RetrainOptions", Host.RETRAIN));
    Files.writeString(Path.of(args[0]), module);
  }

  /** A command's flags as keywords, but for the rows and the formula, which are arguments. */
  private static String keywords(String name, Host command) {
    StringBuilder keywords =
        new StringBuilder("\n\nclass %s(TypedDict, total=False):\n".formatted(name));
    for (Option<?> option : OptionTable.of(command)) {
      if (!CommandEntries.SPARK.options().contains(option)
          && !option.name().matches("input|table|sql|formula")) {
        String hint =
            option.isArray()
                ? "Values"
                : option.type() == OptionType.SECONDS ? "float | str" : type(option).hint;
        keywords.append("    %s: %s\n".formatted(option.name().replace('-', '_'), hint));
      }
    }
    return keywords.toString();
  }

  private static String classes(String prefix, String baseOfKeywords, List<Option<?>> options) {
    StringBuilder params = new StringBuilder("\n\nclass %sParams(Params):\n".formatted(prefix));
    StringBuilder keywords =
        new StringBuilder(
            "\n\nclass %sKeywords(%s, total=False):\n".formatted(prefix, baseOfKeywords));
    for (Option<?> option : options) {
      String name = option.param();
      String capital = Character.toUpperCase(name.charAt(0)) + name.substring(1);
      PythonType type = type(option);
      params
          .append(
              "    %s = twin(As.%s, %s, %s)\n"
                  .formatted(
                      name,
                      type.converter,
                      literal(option.plainDescription()),
                      literal(option.byDefault())))
          .append("    get%s, set%s = accessors(%s)\n".formatted(capital, capital, name));
      keywords.append("    %s: %s\n".formatted(name, type.hint));
    }
    String end = options.isEmpty() ? "    pass\n" : "";
    return params + end + keywords + end;
  }

  private static PythonType type(Option<?> option) {
    return switch (option.type()) {
      case SWITCH -> new PythonType("toBoolean", "bool");
      case INTEGER, LONG -> new PythonType("toInt", "int");
      case NUMBER, SECONDS -> new PythonType("toFloat", "float");
      case TEXT -> new PythonType("toString", "str");
      case TEXTS -> new PythonType("toListString", "list[str]");
      case NUMBERS -> new PythonType("toListFloat", "Numbers");
      case INDICES -> new PythonType("toListInt", "Indices");
      case MATRIX -> new PythonType("toMatrix", "Matrix");
    };
  }

  private static String literal(@Nullable Object value) {
    if (value == null) {
      return "None";
    } else if (value instanceof String text) {
      return '"' + text.replaceAll("[\"\\\\]", "\\\\$0") + '"';
    } else if (value instanceof Boolean on) {
      return on ? "True" : "False";
    } else if (value instanceof Number number) {
      return (Double.isFinite(number.doubleValue()) ? "%s" : "float(\"%s\")").formatted(number);
    }
    return IntStream.range(0, Array.getLength(value))
        .mapToObj(i -> literal(Array.get(value, i)))
        .toList()
        .toString();
  }
}
