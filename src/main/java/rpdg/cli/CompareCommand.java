package rpdg.cli;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import rpdg.cli.flags.FitFlags;
import rpdg.cli.flags.OutputFlags;
import rpdg.job.report.Comparison;
import rpdg.job.store.OutputFolder;
import rpdg.linear.LinearFit;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.Trainer;
import rpdg.problem.BadInputException;
import rpdg.solver.Outcome;
import rpdg.spark.storage.Storage;

@Command(
    name = "compare",
    description =
        "Fits one problem by RPDG and by PDG, and plots the gap against passes and seconds.",
    modelTransformer = CompareCommand.WithoutMethod.class,
    footer = {
      "  rpdg compare --input churn.csv --label churned --reg-param 0.001 --output out/compare",
      "  rpdg compare --input rows.libsvm --reg-param 0.001 --no-intercept --schedule paper \\",
      "      --partitions 32 --output out/paper"
    })
final class CompareCommand extends Job {
  /** Each fit is first rehearsed for up to this long, or the first would pay for compiling both. */
  private static final Duration WARM_UP = Duration.ofSeconds(3);

  @Mixin private final OutputFlags output = new OutputFlags();
  @Mixin private final FitFlags fit = new FitFlags();

  static final class WithoutMethod implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec spec) {
      return spec.remove(spec.findOption("--method"));
    }
  }

  @Override
  void check() {
    fit.check();
    if (fit.model().regParams().size() > 1) {
      throw new BadInputException("compare takes one --reg-param, not a list.");
    }
  }

  @Override
  int run(SparkSession spark, Console console) {
    Storage storage = Storage.of(spark);
    OutputFolder folder = output.claim(storage, "compare", fit.input().path());
    Training training = Training.load(spark, console, fit);
    Map<String, Outcome> outcomes = new LinkedHashMap<>();
    for (String method : List.of("rpdg", "pdg")) {
      outcomes.put(method, fit(method, training, console));
    }
    Comparison comparison = new Comparison(outcomes);
    byte[] picture = comparison.picture().orElse(null);
    if (picture == null) {
      console.warn("There is no picture: the fits left no gap to draw, or this JVM has no fonts.");
    }
    folder.write(staging -> comparison.write(storage, staging, options(console), picture));
    comparison.table().forEach(console.out()::println);
    String place = console.secrets().hide(Storage.show(folder.path()));
    String hint = picture == null ? "" : "; open " + Comparison.PICTURE + " there";
    console.out().println("Wrote " + place + hint + ".");
    return comparison.converged() ? DONE : NOT_CONVERGED;
  }

  private static Outcome fit(String method, Training training, Console console) {
    RpdgEstimator<?, ?> estimator = training.estimator();
    estimator.setMethod(method);
    if (method.equals("pdg")) {
      estimator.setPaperSteps(new double[0]);
    }
    long start = System.nanoTime();
    try (Trainer<?> trainer = training.read(estimator)) {
      console.note("Fitting by " + method);
      estimator.setTimeBudget((double) (System.nanoTime() - start + WARM_UP.toNanos()) / 1e9);
      trainer.fit();
      estimator.setTimeBudget(Double.POSITIVE_INFINITY);
      estimator.setListener(console.listener(training::warn));
      LinearFit result = trainer.fit().fit();
      result.warnings().forEach(training::warn);
      return result.outcome();
    }
  }
}
