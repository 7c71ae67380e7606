package rpdg.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import rpdg.data.ColumnStatistics;
import rpdg.data.Partitions;
import rpdg.linear.adaptive.Stages;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Starts;
import rpdg.linear.paper.PaperSchedule;
import rpdg.problem.ModelSpec;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Minimum;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;

/** Fits linear models to partitions of blocks, wherever those are held. */
public record LinearTrainer(ColumnStatistics table, Partitions data) {
  /** Partitions are grouped to fill the cores only while this many components remain. */
  public static final int LEAST_COMPONENTS = 8;

  /** A starting model is near the kinks already, so it is smoothed this much less. */
  private static final double WARM_SMOOTHING = 1.0 / 16;

  public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
    Coordinates coordinates = new Coordinates(table, model);
    try (LinearSum sum = sum(coordinates, options)) {
      Map<String, String> identity = Identity.of(coordinates, options, data.count(), sum.count());
      double[][] starts = Starts.of(coordinates);
      Minimum solution =
          options.schedule() == SolverOptions.Schedule.PAPER
              ? PaperSchedule.minimise(sum, options, monitor, identity, starts[0])
              : Stages.minimise(sum, coordinates.regulariser(), options, monitor, identity, starts);
      return new LinearFit(
          coordinates.toModel(solution.x()),
          solution.outcome(),
          warnings(model, solution.outcome()));
    }
  }

  private LinearSum sum(Coordinates coordinates, SolverOptions options) {
    LinearSum sum = new LinearSum(coordinates, data, components(options));
    boolean warm = coordinates.model().start() != null;
    if (sum.family().kinked().isPresent()) {
      sum.smooth(sum.firstWidth() * (warm ? WARM_SMOOTHING : 1));
    }
    return sum;
  }

  private int components(SolverOptions options) {
    if (options.method() == SolverOptions.Method.PDG) {
      return 1;
    }
    int perStep = options.partitionsPerStep();
    if (perStep == 0) {
      boolean printed = options.schedule() == SolverOptions.Schedule.PAPER;
      perStep = printed ? 1 : Math.max(1, Math.min(data.cores(), data.count() / LEAST_COMPONENTS));
    }
    return (data.count() - 1) / perStep + 1;
  }

  /** The least {@code l1} of the model's penalty at which every penalised coefficient is 0. */
  public double zeroingL1(ModelSpec model, SolverOptions options) {
    PenaltySpec given = model.penalty();
    PenaltySpec unit = new PenaltySpec(1, 0, given.scaling(), given.factors(), null);
    Coordinates coordinates =
        new Coordinates(
            table, new ModelSpec(model.family(), model.intercept(), unit, model.bounds(), null));
    ElasticNet regulariser = coordinates.regulariser();
    double[] lower = regulariser.lower().clone();
    double[] upper = regulariser.upper().clone();
    double[] held = new double[lower.length];
    Arrays.setAll(held, j -> regulariser.clamp(j, 0));
    for (int j = 0; j < held.length; j++) {
      if (regulariser.l1()[j] > 0) {
        regulariser.lower()[j] = held[j];
        regulariser.upper()[j] = held[j];
      }
    }
    // The gradient is only as exact as the square root of the objective's error.
    double tolerance = model.family().kinked().isPresent() ? options.tolerance() / 100 : 1e-13;
    SolverOptions tight = SolverOptions.of(SolverOptions.Method.PDG, tolerance);
    double[] gradient;
    try (LinearSum sum = sum(coordinates, tight)) {
      double[] x =
          Stages.minimise(sum, regulariser, tight, Monitor.NONE, Map.of(), Starts.of(coordinates))
              .x();
      gradient = sum.anchor(x).gradient();
    }
    double least = 0;
    for (int j = 0; j < held.length; j++) {
      boolean room = gradient[j] > 0 ? lower[j] < 0 : upper[j] > 0;
      if (regulariser.l1()[j] > 0 && room) {
        least = Math.max(least, Math.abs(gradient[j]) / regulariser.l1()[j]);
      }
    }
    return least * (1 + 1e-6);
  }

  private List<String> warnings(ModelSpec model, Outcome outcome) {
    List<String> warnings = new ArrayList<>();
    ColumnStatistics.Constant[] constants = table.constants();
    if (!model.intercept() && constants.length > 0) {
      String some =
          Arrays.stream(constants)
              .limit(5)
              .map(constant -> String.valueOf(constant.column()))
              .collect(Collectors.joining(", "));
      warnings.add(
          "A constant column is not fitted and cannot stand in for the intercept (feature "
              + some
              + (constants.length > 5 ? " and others" : "")
              + ", counted from 0). Fit an intercept instead.");
    }
    if (outcome.stopReason() == StopReason.SEPARABLE) {
      warnings.add(
          "The classes are separable, so without a penalty the size of the coefficients is"
              + " arbitrary. Set a penalty, such as a regularisation parameter of 1e-4.");
    }
    return List.copyOf(warnings);
  }
}
