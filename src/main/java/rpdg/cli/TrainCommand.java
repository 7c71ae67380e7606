package rpdg.cli;

import picocli.CommandLine.Command;
import rpdg.job.Training;
import rpdg.job.TrainingOptions;
import rpdg.job.report.TrainResult;
import rpdg.job.store.OutputFolder;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.Options;

@Command(
    name = "train",
    description = "Fits a model, and writes it with its coefficients, a summary and a report.",
    footer = {
      "  rpdg train --input churn.csv --label churned --auto --output out/a",
      "  rpdg train --input 'logs/*.libsvm.gz' --reg-param 1e-4 --elastic-net-param 1 --output out/b",
      "  rpdg train --input claims.parquet --label claims --loss poisson --exposure years \\",
      "      --lower-bound age=0 --output out/c",
      "  rpdg train --config conf/quickstart.conf"
    })
final class TrainCommand extends SparkCommand {
  TrainCommand() {
    super(Host.TRAIN);
  }

  @Override
  Errand prepare(Options options) {
    TrainingOptions training = new TrainingOptions(Host.TRAIN, options);
    String output = options.get(CommandEntries.OUTPUT);
    return (spark, console) -> {
      OutputFolder folder = claim(spark.storage(), output, options);
      TrainResult result = Training.run(spark, console, training, folder);
      console.show(result, folder.path());
      return result.converged() ? DONE : NOT_CONVERGED;
    };
  }
}
