package rpdg.cli;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import rpdg.job.features.PreparedData;
import rpdg.job.input.InputOptions;
import rpdg.job.input.InputSource;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.SparkSources;
import rpdg.job.input.TableName;
import rpdg.job.scoring.ExtraColumns;
import rpdg.job.scoring.JoinedRows;
import rpdg.job.scoring.Predictions;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.CovarianceFile;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.OutputTable;
import rpdg.job.store.Registry;
import rpdg.job.store.ScoringFile;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.InputEntries;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Words;

@Command(
    name = "predict",
    description = "Writes the input's columns with a prediction, and class probabilities.",
    footer = {
      "  rpdg predict --model out/churn --input new.csv --output out/scored",
      "  rpdg predict --model out/churn --input new/ --output out/scored --output-format parquet",
      "  rpdg predict --model out/churn --input new.csv --output out/why --interval 0.95 --explain",
      "  rpdg predict --model out/churn --table sales.customers --output-table sales.scored"
    })
final class PredictCommand extends SparkCommand {
  PredictCommand() {
    super(Host.PREDICT);
  }

  @Override
  Errand prepare(Options options) {
    String model = options.get(InputEntries.MODEL);
    InputOptions input = InputOptions.of(options);
    boolean table =
        options
            .oneOf(List.of(CommandEntries.OUTPUT, CommandEntries.OUTPUT_TABLE))
            .equals(CommandEntries.OUTPUT_TABLE);
    TableName name = table ? TableName.parse(options.get(CommandEntries.OUTPUT_TABLE)) : null;
    String format = InputOptions.format(options.given(CommandEntries.OUTPUT_FORMAT));
    if (InputSource.LIBSVM.equals(format) || (table && InputSource.CSV.equals(format))) {
      throw new BadInputException(
          "These predictions cannot be written as " + format + ". Try parquet.");
    }
    return (spark, console) -> {
      // A registry may publish another version meanwhile, so its folder is found only once.
      Path stored = Registry.folder(spark.storage(), model);
      TrainedModel trained = ScoringFile.open(spark.storage(), stored);
      List<ExtraColumns> extras =
          ExtraColumns.of(
              trained,
              options.given(CommandEntries.INTERVAL),
              () -> CovarianceFile.open(spark.storage(), stored, trained),
              options.get(CommandEntries.EXPLAIN));
      if (name != null) {
        OutputTable target =
            OutputTable.claim(spark, name, format, options.get(CommandEntries.OVERWRITE));
        String place = "the table " + options.get(CommandEntries.OUTPUT_TABLE);
        return predict(
            spark,
            console,
            trained,
            input,
            place,
            data -> Predictions.use(trained, extras, data, true, target::write));
      }
      String files = Objects.requireNonNullElse(format, InputSource.CSV);
      if (!SparkSources.isFiles(spark, files)) {
        throw new BadInputException("--output-format " + files + " needs --output-table.");
      }
      OutputFolder folder = claim(spark.storage(), options.get(CommandEntries.OUTPUT), options);
      return predict(
          spark,
          console,
          trained,
          input,
          Storage.show(folder.path()),
          data ->
              folder.write(staging -> Predictions.write(trained, extras, data, files, staging)));
    };
  }

  private static int predict(
      SparkHandle spark,
      Console console,
      TrainedModel model,
      InputOptions input,
      String place,
      Consumer<PreparedData> writer) {
    console.status("Checking the input");
    try (PreparedData data =
        PreparedData.forScoring(spark, input.input(), input, model.preparation(), false)) {
      console.noteVersions(data.table());
      data.summary().allWarnings().forEach(console::warn);
      JoinedRows.newEntities(model, data.rows()).forEach(console::warn);
      console.status("Predicting");
      writer.accept(data);
      String count = Words.count(data.summary().rows(), "prediction");
      console.out().println("Wrote " + count + " to " + console.hide(place));
    }
    return DONE;
  }
}
