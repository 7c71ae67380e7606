package rpdg.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.ReadStatistics;
import rpdg.linear.model.Coordinates;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.PenaltyForm;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Checkpoint;
import rpdg.solver.Progress;
import rpdg.solver.State;

/**
 * Reads the checkpoints of release 1.0.0, which hold its solver's fields and no core. Its
 * spellings, column order and coordinates are frozen here, whatever the solver now does.
 */
final class FormatOne {
  private static final int TRACE_FIELDS = 7;
  private static final int MOST_UNSORTED = 1024;

  private final Coordinates coordinates;
  private final Layout layout;

  /** For each index of release 1.0.0, today's. */
  private final int[] indices;

  FormatOne(Coordinates coordinates) {
    this.coordinates = coordinates;
    this.layout = coordinates.layout();
    ColumnStatistics columns = coordinates.columns();
    ReadStatistics totals = columns.totals();
    int count = columns.columns().length;
    boolean sorted = count >= MOST_UNSORTED || totals.denseEntries() <= totals.sparseEntries();
    int[] order =
        IntStream.range(0, count)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(j -> sorted ? -columns.density(j) : 0)
                    .thenComparingInt(j -> columns.columns()[j]))
            .mapToInt(j -> j)
            .toArray();
    this.indices = new int[layout.dimension()];
    Arrays.setAll(
        indices,
        at ->
            at % layout.stride() == 0
                ? at
                : at - at % layout.stride() + 1 + order[at % layout.stride() - 1]);
  }

  /** Today's identity as that release spelt it. */
  Map<String, String> identity(Map<String, String> today) {
    Map<String, String> old = new LinkedHashMap<>(today);
    old.keySet().removeAll(List.of("features", "lower bounds", "upper bounds"));
    old.remove("penalty", PenaltyForm.ELASTIC_NET.name());
    for (String key :
        List.of("standardization", "method", "schedule", "sampling", "paper-iterate")) {
      old.computeIfPresent(key, (unused, word) -> word.toUpperCase(Locale.ROOT));
    }
    old.computeIfPresent("loss", (unused, name) -> loss(name));
    old.computeIfPresent(
        "paper-steps",
        (unused, steps) ->
            steps.equals("none")
                ? "null"
                : steps.replaceFirst("(.*),(.*),(.*)", "Constant[tau=$1, eta=$2, alpha=$3]"));
    int[] columns = coordinates.columns().columns();
    PenaltySpec penalty = coordinates.model().penalty();
    old.put(
        "penalty factors",
        hash(
            Arrays.stream(indices, 1, layout.stride())
                .mapToDouble(j -> penalty.factor(columns[j - 1]))
                .toArray()));
    ElasticNet net = coordinates.net().restrictedTo(indices);
    old.put("model pulled towards", hash(net.ridge().centre()));
    old.put("bounds", hash(net.lower()) + hash(net.upper()));
    return old;
  }

  private static String loss(String name) {
    String number = name.substring(name.indexOf(' ') + 1);
    return switch (name.replaceFirst(" .*", "")) {
      case "logistic" -> "Pointwise[function=Logistic[]]";
      case "squared" -> "Pointwise[function=Squared[]]";
      case "squared-hinge" -> "Pointwise[function=SquaredHinge[]]";
      case "tweedie" -> "Pointwise[function=Tweedie[power=" + number + "]]";
      case "hinge" -> "Smoothed[function=Hinge[width=1.0], centre=null]";
      case "quantile" ->
          "Smoothed[function=Quantile[level=" + number + ", width=1.0], centre=null]";
      case "huber" -> "Huber[epsilon=" + number + ", width=0.0, centre=null]";
      case "multinomial" -> "Multinomial[outputs=" + number + "]";
      default -> name;
    };
  }

  private static String hash(double[] values) {
    long hash = 0;
    for (double value : values) {
      hash = Long.rotateLeft(hash ^ Double.doubleToLongBits(value), 29) * 0x9E3779B97F4A7C15L;
    }
    return Long.toHexString(hash);
  }

  /** The point is in the data's units, but a free intercept's index holds the mean row's margin. */
  Checkpoint.Core core(State state) {
    double[] old = state.array(state.has("anchor.x") ? "anchor.x" : "best.x");
    double[] x = new double[old.length];
    for (int at = 0; at < old.length; at++) {
      x[indices[at]] = old[at];
    }
    double[] rows = state.array("trace");
    List<Progress> trace = new ArrayList<>();
    for (int at = 0; at < rows.length; at += TRACE_FIELDS) {
      double[] f = Arrays.copyOfRange(rows, at, at + TRACE_FIELDS);
      trace.add(new Progress((int) f[0], f[1], (long) f[2], (long) f[3], f[4], f[5], f[6]));
    }
    return new Checkpoint.Core(coordinates.toModel(x), trace);
  }
}
