package rpdg.cli;

import java.util.Locale;
import picocli.CommandLine.Command;
import rpdg.job.features.PreparedData;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.job.scoring.JoinedRows;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.Json;
import rpdg.job.store.Registry;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.InputEntries;
import rpdg.option.Options;
import rpdg.terms.cell.Words;

@Command(
    name = "evaluate",
    description = "Prints the metrics that suit a model's loss.",
    footer = {
      "  rpdg evaluate --model out/churn --input test.csv",
      "  rpdg evaluate --model out/churn --input test.csv --json"
    })
final class EvaluateCommand extends SparkCommand {
  private static final String ROW = "%-14s %s%n";

  EvaluateCommand() {
    super(Host.EVALUATE);
  }

  @Override
  Errand prepare(Options options) {
    String model = options.list(InputEntries.MODELS).get(0);
    InputOptions input = InputOptions.of(options);
    return (spark, console) ->
        evaluate(Registry.model(spark.storage(), model), input, spark, console);
  }

  private static int evaluate(
      TrainedModel model, InputOptions input, SparkHandle spark, Console console) {
    console.status("Checking the input");
    Metrics metrics;
    try (PreparedData data =
        PreparedData.forScoring(spark, input.input(), input, model.preparation(), true)) {
      console.noteVersions(data.table());
      data.summary().allWarnings().forEach(console::warn);
      JoinedRows.newEntities(model, data.rows()).forEach(console::warn);
      console.status("Measuring the model");
      metrics = Metrics.of(model, data.rows());
    }
    if (input.given().get(CommandEntries.JSON)) {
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
