package rpdg.cli;

import java.util.List;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import rpdg.cli.flags.FitFlags;
import rpdg.cli.flags.OutputFlags;
import rpdg.cli.flags.PathFlags;
import rpdg.io.Storage;
import rpdg.io.output.OutputFolder;
import rpdg.io.output.TrainOutput;
import rpdg.io.output.TrainResult;
import rpdg.ml.fit.Fitted;
import rpdg.ml.fit.Trainer;

@Command(
    name = "train",
    description = "Fits a model, and writes it with its coefficients, a summary and a report.",
    footer = {
      "  rpdg train --input churn.csv --label churned --ignore id --reg-param 0.001 --output out/a",
      "  rpdg train --input 'logs/*.libsvm.gz' --reg-param 1e-4 --elastic-net-param 1 --output out/b",
      "  rpdg train --input claims.parquet --label claims --loss poisson --offset log_years \\",
      "      --lower-bound age=0 --output out/c",
      "  rpdg train --config conf/quickstart.conf"
    })
final class TrainCommand extends Job {
  @Mixin private final OutputFlags output = new OutputFlags();
  @Mixin private final FitFlags fit = new FitFlags();
  @Mixin private final PathFlags path = new PathFlags();

  @Override
  void check() {
    fit.check();
    path.check(fit.model().regParams());
  }

  @Override
  int run(SparkSession spark, Console console) {
    Storage storage = Storage.of(spark);
    OutputFolder folder = output.claim(storage, "train", fit.input().path());
    Training training = Training.load(spark, console, fit);
    List<? extends Fitted<?>> fits;
    try (Trainer<?> trainer = training.read(training.estimator())) {
      fits = trainer.path(path.regParams(fit.model().regParams(), trainer), console.monitor());
    }
    TrainResult result = training.result(fits, fits.get(fits.size() - 1), options(console));
    console.status("Writing the output");
    folder.write(staging -> TrainOutput.write(storage, result, staging));
    training.show(result, folder.path());
    return result.converged() ? DONE : NOT_CONVERGED;
  }
}
