package rpdg.linear;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import rpdg.data.ColumnStatistics;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.ModelSpec;
import rpdg.option.Option;
import rpdg.option.OptionTable;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.SolverOptions;
import rpdg.solver.Steps;

/**
 * What a checkpoint must match, under names that users know. Budgets are left out. These keys and
 * spellings are stored: to change one is to start a new format.
 */
final class Identity {
  private Identity() {}

  static Map<String, String> of(Coordinates coordinates, SolverOptions options) {
    ModelSpec model = coordinates.model();
    PenaltySpec penalty = model.penalty();
    ElasticNet net = coordinates.net();
    ColumnStatistics columns = coordinates.columns();
    long rows = columns.totals().fingerprint();

    Map<String, String> identity = new LinkedHashMap<>();
    identity.put("data", columns.summary().rows() + " rows, hash " + Long.toHexString(rows));
    identity.put("features", String.valueOf(columns.summary().width()));
    identity.put("loss", model.family().name());
    identity.put("intercept", String.valueOf(model.intercept()));
    identity.put("standardization", word(penalty.scaling()));
    identity.put("penalty", penalty.form().name());
    identity.put("L1 penalty", String.valueOf(penalty.l1()));
    // It may come from a sum over the data, whose last bits vary by processor.
    identity.put("L2 penalty", String.valueOf((float) penalty.l2()));
    identity.put(
        "penalty factors",
        hash(coordinates, (index, column) -> column < 0 ? 0 : penalty.factor(column)));
    for (ParameterBlock block : penalty.blocks()) {
      identity.put("penalty of " + block.name(), Integer.toHexString(block.fingerprint()));
    }
    identity.put(
        "model pulled towards", hash(coordinates, (index, column) -> net.ridge().centre()[index]));
    identity.put("lower bounds", hash(coordinates, (index, column) -> net.lower()[index]));
    identity.put("upper bounds", hash(coordinates, (index, column) -> net.upper()[index]));
    identity.put("method", word(options.method()));
    identity.put("schedule", word(options.schedule()));
    identity.put("sampling", word(options.sampling()));
    if (options.schedule() == SolverOptions.ScheduleKind.PAPER) {
      Steps.Constant steps = options.paper().steps();
      identity.put(
          "paper-steps",
          steps == null ? "none" : steps.tau() + "," + steps.eta() + "," + steps.alpha());
      identity.put("paper-iterate", word(options.paper().iterate()));
    }
    identity.put("tol", String.valueOf(options.tolerance()));
    identity.put("seed", String.valueOf(options.seed()));
    // The stored keys cannot change, so a later option joins the method's value, if it is in use.
    for (Option<?> option : OptionTable.ALL) {
      if (option.is(Option.Trait.IDENTITY)
          && !identity.containsKey(option.name())
          && options.given().differsFromDefault(option)) {
        String value = Arrays.deepToString(new Object[] {options.given().get(option)});
        identity.merge("method", " with " + option.name() + " " + value, String::concat);
      }
    }
    return identity;
  }

  /** The word that users choose a constant by. */
  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** A number for each parameter, whose column in the data is -1 for an intercept. */
  private interface ByIndex {
    double get(int index, int column);
  }

  /** A hash by class and column, which does not depend on the order that columns are stored in. */
  private static String hash(Coordinates coordinates, ByIndex values) {
    Layout layout = coordinates.layout();
    long hash = 0;
    for (int k = 0; k < layout.outputs(); k++) {
      for (int j = 0; j < layout.stride(); j++) {
        int column = j == 0 ? -1 : coordinates.columns().columns()[j - 1];
        long bits = Double.doubleToLongBits(values.get(k * layout.stride() + j, column) + 0.0);
        hash += mix(mix(((long) k << 32) + column) ^ bits);
      }
    }
    return Long.toHexString(hash);
  }

  private static long mix(long value) {
    long product = (value ^ (value >>> 32)) * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 29);
  }
}
