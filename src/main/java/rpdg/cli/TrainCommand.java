package rpdg.cli;

import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rpdg.cli.flags.OutputFlags;
import rpdg.cli.flags.RunFlags;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.TrainOutput;
import rpdg.job.store.TrainResult;
import rpdg.job.store.registry.Registry;
import rpdg.ml.fit.PathMonitor;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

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
  @Mixin private final RunFlags flags = new RunFlags();

  @Option(
      names = "--warm-start",
      order = 400,
      paramLabel = "DIR",
      description = "Start from an earlier output or a registry, matching features by name.")
  private @Nullable String warmStart;

  @Override
  void check() {
    flags.check();
    if (flags.shrinkToStart() && warmStart == null) {
      throw new BadInputException("--shrink-to-start needs --warm-start.");
    }
  }

  @Override
  int run(SparkSession spark, Console console) {
    Storage storage = Storage.of(spark);
    OutputFolder folder = output.claim(storage, "train", flags.fit().input().path());
    flags.validation().path().ifPresent(folder::requireOutside);
    Path checkpoints =
        flags.checkpoint().map(path -> outside(storage.resolve(path), folder.path())).orElse(null);
    if (checkpoints != null) {
      PathMonitor.requireWritable(storage, checkpoints);
    }
    TrainedModel earlier = warmStart == null ? null : Registry.model(storage, warmStart);

    Run run = new Run(spark, console, flags, checkpoints, 0);
    if (warmStart != null && earlier != null) {
      String source = Storage.show(storage.resolve(warmStart));
      String obstacle = run.startFrom(earlier, source).orElse(null);
      if (obstacle != null) {
        throw new BadInputException("Cannot start from " + warmStart + ": " + obstacle + ".");
      }
    }
    TrainResult result = run.fit(options(console));
    console.status("Writing the output");
    folder.write(staging -> TrainOutput.write(storage, result, staging));
    run.training().show(result, folder.path());
    return result.converged() ? DONE : NOT_CONVERGED;
  }

  private static Path outside(Path checkpoint, Path output) {
    if (Storage.show(checkpoint).concat("/").startsWith(Storage.show(output) + "/")) {
      throw new BadInputException(
          "--checkpoint must lie outside --output, which appears only when the fit has ended.");
    }
    return checkpoint;
  }
}
