package rpdg.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import rpdg.job.features.PreparedData;
import rpdg.job.features.SharedRow;
import rpdg.job.features.Target;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.job.scoring.JoinedRows;
import rpdg.job.scoring.Scoreboard;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.Json;
import rpdg.job.store.Registry;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.InputEntries;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Words;

@Command(
    name = "evaluate",
    description = "Prints the metrics that suit a model's loss, and compares models.",
    footer = {
      "  rpdg evaluate --model out/churn --input test.csv",
      "  rpdg evaluate --model out/churn --input test.csv --by city --json",
      "  rpdg evaluate --model out/churn --model out/simpler --input test.csv"
    })
final class EvaluateCommand extends SparkCommand {
  EvaluateCommand() {
    super(Host.EVALUATE);
  }

  @Override
  Errand prepare(Options options) {
    List<String> paths = options.list(InputEntries.MODELS);
    InputOptions input = InputOptions.of(options);
    return (spark, console) -> {
      List<TrainedModel> models =
          paths.stream().map(path -> Registry.model(spark.storage(), path)).toList();
      List<String> names = paths.stream().map(console::hide).toList();
      requireAlike(models, names);
      EvaluationOutput output =
          new EvaluationOutput(
              evaluate(models, input, spark, console),
              names,
              options.given(CommandEntries.BY_VALUE));
      if (options.get(CommandEntries.JSON)) {
        console.out().println(Json.text(output.json()));
      } else {
        output.lines().forEach(console.out()::println);
      }
      return DONE;
    };
  }

  private static void requireAlike(List<TrainedModel> models, List<String> names) {
    Target first = models.get(0).preparation().label();
    for (int at = 1; at < models.size(); at++) {
      Target other = models.get(at).preparation().label();
      if (!other.sameAs(first) || other.classes().isEmpty() != first.classes().isEmpty()) {
        throw new BadInputException(
            "%s predicts %s, and %s predicts %s, so they cannot be compared."
                .formatted(names.get(0), describe(first), names.get(at), describe(other)));
      }
    }
  }

  private static String describe(Target label) {
    return (label.classes().isEmpty() ? "the number " : "the class ") + Words.quote(label.name());
  }

  private static Scoreboard evaluate(
      List<TrainedModel> models, InputOptions input, SparkHandle spark, Console console) {
    console.status("Checking the input");
    try (PreparedData first =
        PreparedData.forScoring(spark, input.input(), input, models.get(0).preparation(), true)) {
      console.noteVersions(first.table());
      List<PreparedData> all = new ArrayList<>();
      Set<String> warnings = new LinkedHashSet<>();
      for (TrainedModel model : models) {
        PreparedData data = all.isEmpty() ? first : first.under(model.preparation());
        all.add(data);
        warnings.addAll(data.summary().allWarnings());
        warnings.addAll(JoinedRows.newEntities(model, data.rows()));
      }
      warnings.forEach(console::warn);
      console.status("Measuring the model");
      return Scoreboard.of(
          models,
          SharedRow.of(all, input.given().given(CommandEntries.BY_VALUE)),
          input.given().get(InputEntries.MAX_LEVELS));
    }
  }
}
