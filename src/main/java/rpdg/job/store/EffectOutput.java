package rpdg.job.store;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rpdg.job.report.ModelEffects;
import rpdg.job.report.TermEffect;
import rpdg.job.report.TermEffect.EffectLine;
import rpdg.job.report.TermEffect.NumberAxis;

/** A model's effects as {@code effects.csv}. */
final class EffectOutput {
  private EffectOutput() {}

  /** Takes the names of the outputs, if there are several. */
  static void write(ModelEffects all, List<String> classes, Writer out) throws IOException {
    List<String> header = new ArrayList<>(List.of("term", "value", "effect", "lower", "upper"));
    header.addAll(classes.isEmpty() ? List.of() : List.of("class"));
    CsvFile csv = new CsvFile(out, header);
    for (TermEffect term : all.effects()) {
      for (EffectLine line : term.lines()) {
        for (int at = 0; at < term.values().size(); at++) {
          if (!Double.isNaN(line.effect()[at])) {
            String value = value(term, line, at);
            String owner = classes.isEmpty() ? "" : classes.get(line.output());
            Object[] row = {
              term.term(), value, line.effect()[at], line.lower()[at], line.upper()[at], owner
            };
            csv.row(Arrays.copyOf(row, header.size()));
          }
        }
      }
    }
  }

  /** A value of several columns names each, as a cross's feature does. */
  private static String value(TermEffect term, EffectLine line, int at) {
    String value = term.values().get(at).name();
    NumberAxis axis = term.axis();
    return axis == null || line.setting().isEmpty()
        ? value
        : axis.column() + "=" + value + ":" + line.setting();
  }
}
