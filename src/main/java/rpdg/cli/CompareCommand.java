package rpdg.cli;

import java.util.Map;
import picocli.CommandLine.Command;
import rpdg.job.FitRequest;
import rpdg.job.MethodComparison;
import rpdg.job.OptionReader;
import rpdg.job.report.Comparison;
import rpdg.job.store.CompareOutput;
import rpdg.job.store.OutputFolder;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.ModelEntries;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

@Command(
    name = "compare",
    description =
        "Fits one problem with a sampled start (rpdg) and without (pdg), or under --schedule paper by RPDG and by PDG. Plots the gap against passes and seconds.",
    footer = {
      "  rpdg compare --input churn.csv --label churned --reg-param 0.001 --output out/compare",
      "  rpdg compare --input rows.libsvm --reg-param 0.001 --no-intercept --schedule paper \\",
      "      --partitions 32 --output out/paper"
    })
final class CompareCommand extends SparkCommand {
  CompareCommand() {
    super(Host.COMPARE);
  }

  @Override
  Errand prepare(Options options) {
    FitRequest request = new FitRequest(options);
    String output = options.get(CommandEntries.OUTPUT);
    if (options.get(ModelEntries.STRENGTHS).length > 1) {
      throw new BadInputException("compare takes one --reg-param, not a list.");
    }
    return (spark, console) -> {
      OutputFolder folder = claim(spark.storage(), output, options);
      return write(
          MethodComparison.run(spark, console, request), options, spark.storage(), folder, console);
    };
  }

  private static int write(
      Comparison comparison,
      Options options,
      Storage storage,
      OutputFolder folder,
      Console console) {
    Map<String, Object> recorded = OptionReader.recorded(Host.COMPARE, options);
    byte[] picture = comparison.picture().orElse(null);
    if (picture == null) {
      console.warn("There is no picture: the fits left no gap to draw, or this JVM has no fonts.");
    }
    folder.write(
        staging -> CompareOutput.write(storage, comparison.outcomes(), staging, recorded, picture));
    comparison.table().forEach(console.out()::println);
    String place = console.hide(Storage.show(folder.path()));
    String hint = picture == null ? "" : "; open " + CompareOutput.PICTURE + " there";
    console.out().println("Wrote " + place + hint + ".");
    return comparison.converged() ? DONE : NOT_CONVERGED;
  }
}
