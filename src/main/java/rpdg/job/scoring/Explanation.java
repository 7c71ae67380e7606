package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rpdg.spark.Observation;

/**
 * A row's margin as that of a typical row, and how far each term and the offset move it from there.
 * With several classes, each has such columns.
 *
 * @param typical what the parts add in a typical row
 * @param base that row's margins, without an offset
 */
record Explanation(TrainedModel model, Contributions parts, double[] typical, double[] base)
    implements ExtraColumns {
  static Explanation of(TrainedModel model) {
    Contributions parts = new Contributions(model);
    double[] typical = parts.typical();
    double[] base = model.coefficients().intercepts().clone();
    for (int at = 0; at < typical.length; at++) {
      base[at % base.length] += typical[at];
    }
    return new Explanation(model, parts, typical, base);
  }

  private boolean hasOffset() {
    return model.preparation().offset() != null;
  }

  @Override
  public List<String> names() {
    List<String> terms = new ArrayList<>(List.of("base"));
    terms.addAll(parts.names());
    terms.addAll(hasOffset() ? List.of("offset") : List.of());
    List<String> endings =
        base.length == 1
            ? List.of("")
            : model.preparation().label().classes().stream().map(name -> "_" + name).toList();
    return terms.stream()
        .flatMap(term -> endings.stream().map(ending -> "contribution_" + term + ending))
        .toList();
  }

  @Override
  public double[] values(Observation row, double[] margins) {
    double[] own = parts.of(row);
    double[] values = Arrays.copyOf(base, own.length + base.length * (hasOffset() ? 2 : 1));
    for (int at = 0; at < own.length; at++) {
      values[base.length + at] = own[at] - typical[at];
    }
    Arrays.fill(values, base.length + own.length, values.length, row.offset);
    return values;
  }
}
