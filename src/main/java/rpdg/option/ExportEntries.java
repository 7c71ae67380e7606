package rpdg.option;

import static rpdg.option.Draft.choice;
import static rpdg.option.Draft.text;
import static rpdg.option.Draft.toggle;

/** What export takes out of Spark, and for which database. */
public final class ExportEntries {

  static final Topic EXPORTS = new Topic("Export", "", Host.EXPORT);

  public static final Option<String> MODEL =
      EXPORTS.add(
          text("model", "DIR"),
          "A folder that `train` wrote, or a registry for its current model.");

  public static final Option<String> FORMAT =
      EXPORTS.add(choice("format", "sql").orElse("sql"), "What the model becomes.");

  public static final Option<String> DIALECT =
      EXPORTS.add(
          choice("dialect", "spark", "duckdb", "postgres"), "The database that will run it.");

  public static final Option<String> TABLE =
      EXPORTS.add(
          text("table", "NAME"), "The table or view of that database whose rows are to be scored.");

  public static final Option<String> OUTPUT =
      EXPORTS.add(
          text("output", "DIR"),
          "Write the query to this folder, with tables to load for the terms that have many levels. Without it, one query that holds everything is printed.");

  public static final Option<Boolean> OVERWRITE =
      EXPORTS.add(toggle("overwrite"), "Replace an earlier export, unless it holds other files.");

  private ExportEntries() {}
}
