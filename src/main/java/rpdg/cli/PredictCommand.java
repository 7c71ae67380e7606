package rpdg.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rpdg.cli.flags.OutputFlags;
import rpdg.cli.flags.ScoringFlags;
import rpdg.job.features.PreparedData;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Words;
import rpdg.job.scoring.Predictions;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.OutputFolder;
import rpdg.spark.storage.Storage;

@Command(
    name = "predict",
    description = "Writes the input's columns with a prediction, and class probabilities.",
    footer = {
      "  rpdg predict --model out/churn --input new.csv --output out/scored",
      "  rpdg predict --model out/churn --input new/ --output out/scored --output-format parquet"
    })
final class PredictCommand extends SparkCommand {
  @Mixin private final OutputFlags output = new OutputFlags();

  @Option(names = "--output-format", paramLabel = "NAME", description = "csv (default) or parquet.")
  private Predictions.OutputFormat format = Predictions.OutputFormat.CSV;

  @Mixin private final ScoringFlags scoring = new ScoringFlags();

  @Override
  void check() {
    scoring.input().options();
  }

  @Override
  int run(SparkHandle spark, Console console) {
    Storage storage = spark.storage();
    TrainedModel model = scoring.model(storage);
    String input = scoring.input().path();
    OutputFolder folder = output.claim(storage, "predict", input);
    console.status("Checking the input");
    PreparedData data =
        PreparedData.forPrediction(spark, input, scoring.input().options(), model.preparation());
    data.summary().allWarnings().forEach(console::warn);
    console.status("Predicting");
    folder.write(staging -> Predictions.write(model, data, format, staging));
    String place = console.hide(Storage.show(folder.path()));
    console
        .out()
        .println("Wrote " + Words.count(data.summary().rows(), "prediction") + " to " + place);
    return DONE;
  }
}
