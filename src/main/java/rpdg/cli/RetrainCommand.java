package rpdg.cli;

import picocli.CommandLine.Command;
import rpdg.job.Retraining;
import rpdg.job.TrainingOptions;
import rpdg.job.store.LogEntry;
import rpdg.job.store.Registry;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.Options;
import rpdg.terms.cell.Words;

@Command(
    name = "retrain",
    description = "Fits from a registry's current model, and publishes the result if it is sound.",
    footer = {
      "  rpdg retrain --registry models/churn --input churn/ --label churned --reg-param 0.001",
      "  rpdg retrain --config nightly.conf --run-id \"$(date +%%F)\" --time-budget 2h",
      "  rpdg predict --model models/churn --input new.csv --output out/scored"
    })
final class RetrainCommand extends SparkCommand {
  private static final int HELD_BACK = 4;

  RetrainCommand() {
    super(Host.RETRAIN);
  }

  @Override
  Errand prepare(Options options) {
    String place = options.get(CommandEntries.REGISTRY);
    TrainingOptions training = new TrainingOptions(Host.RETRAIN, options);
    return (spark, console) -> {
      Retraining retraining =
          new Retraining(Registry.claim(spark.storage(), place), console, training);
      return report(retraining.run(spark), options.get(CommandEntries.RUN_ID), console);
    };
  }

  private static int report(Retraining.Conclusion conclusion, String runId, Console console) {
    Retraining.Written written = conclusion.written();
    LogEntry entry = conclusion.entry();
    if (written != null) {
      console.show(written.result(), written.folder());
    }
    if (entry == null) {
      console.out().println("Not published, as the fit did not converge.");
      return NOT_CONVERGED;
    }
    if (written == null) {
      String run = Words.quote(runId);
      console.out().println("The run " + run + " ended at " + entry.time() + "; nothing to do.");
    }
    boolean published = entry.action() == LogEntry.Action.PUBLISHED;
    String what = published ? "Published version " + entry.current() : "Held back";
    console.out().println(what + ": " + entry.note() + ".");
    return published ? DONE : HELD_BACK;
  }
}
