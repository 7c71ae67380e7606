package rpdg.cli;

import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import rpdg.cli.flags.JobFlags;
import rpdg.job.export.SqlExport;
import rpdg.job.input.TableName;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.Registry;
import rpdg.job.store.ScoringFile;
import rpdg.job.store.SqlFiles;
import rpdg.option.ExportEntries;
import rpdg.option.Host;
import rpdg.option.Options;
import rpdg.problem.entity.EffectTable;
import rpdg.spark.storage.Storage;
import rpdg.terms.sql.SqlDialect;

@Command(
    name = "export",
    description = "Gives a model as one SELECT, which adds the columns of predict to a table's.",
    footer = {
      "  rpdg export --model out/churn --dialect postgres --table customers > churn.sql",
      "  rpdg export --model out/churn --dialect duckdb --table customers --output out/sql"
    })
final class ExportCommand extends SparkCommand {

  ExportCommand() {
    super(Host.EXPORT);
  }

  /** What is asked for. */
  private record ExportOrder(String model, SqlDialect dialect, TableName table, Options options) {

    static ExportOrder of(Options options) {
      return new ExportOrder(
          options.get(ExportEntries.MODEL),
          options.constant(ExportEntries.DIALECT, SqlDialect.class),
          TableName.parse(options.get(ExportEntries.TABLE)),
          options);
    }
  }

  @Override
  Errand prepare(Options options) {
    ExportOrder order = ExportOrder.of(options);
    return (spark, console) -> export(order, spark.storage(), spark::session, console);
  }

  /** Spark is started only to copy effects that are too many for the model to hold. */
  @Override
  int carryOut(Options options, JobFlags job, Sessions sessions, Console console) {
    String name = Host.EXPORT.title();
    return export(
        ExportOrder.of(options),
        sessions.storage(job, name),
        () -> sessions.get(job, name, false).session(),
        console);
  }

  private int export(ExportOrder order, Storage storage, Runnable startSpark, Console console) {
    Path source = Registry.folder(storage, order.model);
    TrainedModel model = ScoringFile.open(storage, source);
    String output = order.options.given(ExportEntries.OUTPUT);
    if (output == null) {
      SqlExport export = SqlFiles.alone(model, order.dialect, order.table, source, console::warn);
      export.warnings().forEach(console::warn);
      console.out().println(export.query());
      return DONE;
    }
    OutputFolder folder =
        OutputFolder.claim(
            storage, output, Host.EXPORT.title(), order.options.get(ExportEntries.OVERWRITE));
    if (!model.entities().stores().stream().allMatch(EffectTable.class::isInstance)) {
      startSpark.run();
    }
    folder.write(
        staging ->
            SqlFiles.write(storage, model, order.dialect, order.table, staging, folder.path())
                .warnings()
                .forEach(console::warn));
    console
        .out()
        .println(
            "Wrote "
                + console.hide(Storage.show(folder.path()))
                + "; run tables.sql once, and then query.sql.");
    return DONE;
  }
}
