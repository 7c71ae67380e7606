package rpdg.cli;

import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rpdg.cli.flags.ScoringFlags;
import rpdg.job.features.PreparedData;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Words;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.Json;

@Command(
    name = "evaluate",
    description = "Prints the metrics that suit a model's loss.",
    footer = {
      "  rpdg evaluate --model out/churn --input test.csv",
      "  rpdg evaluate --model out/churn --input test.csv --json"
    })
final class EvaluateCommand extends SparkCommand {
  private static final String ROW = "%-14s %s%n";

  @Option(names = "--json", description = "Print one JSON object in place of a table.")
  private boolean json;

  @Option(names = "--skip-unlabelled", description = "Leave out rows without a label.")
  private boolean skipUnlabelled;

  @Mixin private final ScoringFlags scoring = new ScoringFlags();

  @Override
  void check() {
    scoring.input().options();
  }

  @Override
  int run(SparkHandle spark, Console console) {
    TrainedModel model = scoring.model(spark.storage());
    console.status("Checking the input");
    Metrics metrics;
    try (PreparedData data =
        PreparedData.forEvaluation(
            spark,
            scoring.input().path(),
            scoring.input().options(),
            model.preparation(),
            skipUnlabelled)) {
      console.noteVersions(data.table());
      data.summary().allWarnings().forEach(console::warn);
      console.status("Measuring the model");
      metrics = Metrics.of(model, data.rows());
    }
    if (json) {
      console.out().println(Json.text(metrics.json()));
      return DONE;
    }
    console.out().format(Locale.ROOT, ROW, "Rows", metrics.rows());
    metrics
        .values()
        .forEach(
            (measure, value) -> {
              String shown = value.isNaN() ? "undefined" : Words.number(value, 6);
              console.out().format(Locale.ROOT, ROW, measure.title(), shown);
            });
    return DONE;
  }
}
