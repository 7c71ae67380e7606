package rpdg.ml.checkpoint;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import rpdg.problem.Coefficients;
import rpdg.solver.Checkpoint;
import rpdg.solver.Progress;
import rpdg.solver.State;

/** A checkpoint's core as named arrays. The names are part of the stored format. */
final class CoreArrays {
  private CoreArrays() {}

  static Map<String, double[]> of(Checkpoint.Core core) {
    State arrays = new State(new LinkedHashMap<>());
    Coefficients model = core.coefficients();
    arrays.put("features", model.width());
    arrays.put("columns", Arrays.stream(model.columns()).asDoubleStream().toArray());
    for (int k = 0; k < model.outputs(); k++) {
      arrays.put("coefficients." + k, model.values()[k]);
    }
    arrays.put("intercepts", model.intercepts());
    arrays.put("scale", model.scale());

    Map<String, ToDoubleFunction<Progress>> fields = new LinkedHashMap<>();
    fields.put("stage", Progress::stage);
    fields.put("passes", Progress::passes);
    fields.put("jobs", row -> (double) row.jobs());
    fields.put("sampledSteps", row -> (double) row.sampledSteps());
    fields.put("seconds", Progress::seconds);
    fields.put("objective", Progress::objective);
    fields.put("gap", Progress::gap);
    fields.forEach(
        (name, field) -> arrays.put(name, core.trace().stream().mapToDouble(field).toArray()));
    return arrays.entries();
  }

  static Checkpoint.Core toCore(State arrays) {
    double[] intercepts = arrays.array("intercepts");
    double[][] values = new double[intercepts.length][];
    Arrays.setAll(values, k -> arrays.array("coefficients." + k));
    int[] columns = arrays.wholeNumbers("columns");
    return new Checkpoint.Core(
        new Coefficients(
            (int) arrays.number("features"), columns, values, intercepts, arrays.number("scale")),
        IntStream.range(0, arrays.array("stage").length).mapToObj(i -> row(arrays, i)).toList());
  }

  private static Progress row(State arrays, int i) {
    return new Progress(
        (int) arrays.array("stage")[i],
        arrays.array("passes")[i],
        (long) arrays.array("jobs")[i],
        (long) arrays.array("sampledSteps")[i],
        arrays.array("seconds")[i],
        arrays.array("objective")[i],
        arrays.array("gap")[i]);
  }
}
