package rpdg.option;

import static rpdg.option.Domain.atLeast;
import static rpdg.option.Domain.matching;
import static rpdg.option.Draft.integer;
import static rpdg.option.Draft.number;
import static rpdg.option.Draft.text;
import static rpdg.option.Draft.texts;
import static rpdg.option.Draft.toggle;
import static rpdg.option.Host.COMPARE;
import static rpdg.option.Host.EVALUATE;
import static rpdg.option.Host.PREDICT;
import static rpdg.option.Host.RETRAIN;
import static rpdg.option.Host.ROLLBACK;
import static rpdg.option.Host.TRAIN;
import static rpdg.option.Host.VERSIONS;
import static rpdg.option.Option.Trait.PLACE;
import static rpdg.option.Option.Trait.RECORDED;

/** Where a command writes, and how it is run. */
public final class CommandEntries {

  static final Topic OUTPUTS = new Topic("Output", "", TRAIN, COMPARE, PREDICT);

  public static final Option<String> OUTPUT =
      OUTPUTS.add(
          text("output", "DIR").is(PLACE), "The folder to write. It appears whole or not at all.");

  public static final Option<Boolean> OVERWRITE =
      OUTPUTS.add(
          toggle("overwrite").is(PLACE),
          "Replace an earlier output of this command, unless it holds other files.");

  public static final Option<String> OUTPUT_TABLE =
      OUTPUTS.add(
          text("output-table", "NAME").onlyFor(PREDICT),
          "A table of Spark's catalog, in place of --output.");

  public static final Option<String> OUTPUT_FORMAT =
      OUTPUTS.add(
          text("output-format", "NAME").onlyFor(PREDICT),
          "`csv` (the default for a folder), `parquet`, `orc`, `json` or `avro`; for a table also `delta`.");

  public static final Option<Double> INTERVAL =
      OUTPUTS.add(
          number("interval").in(Domain.FRACTION).onlyFor(PREDICT),
          "Adds `lower` and `upper`, the limits of the mean at this level. The model needs standard errors.");
  public static final Option<Boolean> EXPLAIN =
      OUTPUTS.add(
          toggle("explain").onlyFor(PREDICT),
          "Adds `contribution_base`, and `contribution_TERM` for each term. They sum to the margin.");
  public static final Option<String> BY_VALUE =
      OUTPUTS.add(
          text("by", "COLUMN").onlyFor(EVALUATE), "Also measures the rows of each value apart.");
  public static final Option<Boolean> JSON =
      OUTPUTS.add(toggle("json").onlyFor(EVALUATE), "Print one JSON object in place of a table.");

  static final Topic VERSIONED = new Topic("Registry", "", RETRAIN);

  public static final Option<String> REGISTRY =
      VERSIONED.add(
          text("registry", "DIR").onlyFor(RETRAIN, ROLLBACK, VERSIONS).is(PLACE),
          "The folder of published versions, which `retrain` creates.");

  /** An empty one is refused, since it is a scheduler's variable that was never set. */
  public static final Option<String> RUN_ID =
      VERSIONED.add(
          text("run-id", "ID")
              .orElse("")
              .in(matching("(?=.*\\S)\\P{Cc}{1,250}", "1 to 250 printable characters"))
              .is(PLACE),
          "The scheduler's name for this run. A rerun of a finished run only repeats its exit code.");

  public static final Option<Double> MARGIN =
      VERSIONED.add(
          number("margin").orElse(0.01).in(atLeast(0)).is(RECORDED),
          "The share by which the error may exceed the current model's.");

  public static final Option<Boolean> SKIP_COMPARISON =
      VERSIONED.add(
          toggle("skip-comparison"),
          "Publish a converged model whatever the gate would say. Later runs are held to this one.");

  public static final Option<Integer> KEEP =
      VERSIONED.add(
          integer("keep").orElse(5).in(atLeast(1)).is(RECORDED), "How many versions remain.");

  public static final Option<Integer> TO =
      VERSIONED.add(
          integer("to").in(atLeast(1)).onlyFor(ROLLBACK),
          "The version to make current; by default the one that the current version replaced.");

  public static final Topic SPARK =
      new Topic(
          "Running on Spark",
          "These are never stored.",
          TRAIN,
          RETRAIN,
          COMPARE,
          PREDICT,
          EVALUATE,
          ROLLBACK,
          VERSIONS,
          Host.EXPORT);

  public static final Option<String> CONFIG =
      SPARK.add(
          text("config", "FILE"),
          "A local file of `option = value` lines, without the dashes. The command line wins.");

  public static final Option<String> MASTER =
      SPARK.add(text("master", "URL"), "Spark's master; by default `local[*]`.");

  public static final Option<String[]> CONF =
      SPARK.add(texts("conf", "K=V"), "A setting of Spark.");

  public static final Option<String> DRIVER_MEMORY =
      SPARK.add(
          text("driver-memory", "SIZE"),
          "Such as `8g`. In local mode the default is half the machine's memory, up to 31 GB.");

  public static final Option<String> DEPLOY_MODE =
      SPARK.add(text("deploy-mode", "MODE"), "`client` or `cluster`, as for `spark-submit`.");

  public static final Option<Boolean> VERBOSE = SPARK.add(toggle("verbose"), "Show Spark's log.");

  public static final Option<String> STATUS_FILE =
      SPARK.add(
          text("status-file", "PATH"),
          "Write the exit code and any error here as JSON, for a scheduler.");

  private CommandEntries() {}
}
