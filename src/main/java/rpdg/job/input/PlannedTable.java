package rpdg.job.input;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.columnar.InMemoryRelation;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.Sql;

/**
 * A table or a query. Spark plans it once, and every read runs that plan. So each sees the same
 * files, and the same version of a table that has versions. Anything but a scan of files may give
 * other rows the next time, as a database or a LIMIT may, so its rows are kept from the first read,
 * unless Spark holds them already.
 */
final class PlannedTable implements Table {
  private final String name;
  private final StructType schema;
  private final Map<String, Long> versions;
  private final List<Path> folders;
  private final Dataset<Row> data;
  private final boolean stable;

  /** The columns that the plan has. */
  private final BitSet planned = new BitSet();

  private @Nullable JavaRDD<InternalRow> rows;

  /** Lists the files now, and reads none. */
  PlannedTable(Dataset<Row> data, String name) {
    this(data, name, true);
  }

  /**
   * Unless it is {@code whole}, it plans only the columns of the first read. That suits training,
   * whose later reads need no others.
   */
  PlannedTable(Dataset<Row> data, String name, boolean whole) {
    this.data = data;
    this.name = name;
    schema = data.schema();
    Set<String> seen = new HashSet<>();
    for (String column : schema.fieldNames()) {
      if (!seen.add(column.toLowerCase(Locale.ROOT))) {
        throw new BadInputException(
            "%s has two columns named %s. Rename one with AS."
                .formatted(name, Words.quote(column)));
      }
    }
    LogicalPlan plan = data.queryExecution().optimizedPlan();
    versions = PlanFiles.deltaVersions(plan);
    folders = PlanFiles.roots(plan);
    stable = plan instanceof InMemoryRelation || (!folders.isEmpty() && plan.children().isEmpty());
    // A further plan could be of a later version.
    if (whole || !versions.isEmpty()) {
      planned.set(0, schema.size());
      plan(data);
    }
  }

  private JavaRDD<InternalRow> plan(Dataset<Row> columns) {
    unpersist();
    JavaRDD<InternalRow> all = columns.queryExecution().toRdd().toJavaRDD();
    all.getNumPartitions();
    rows =
        stable
            ? all
            : all.map(InternalRow::copy).setName("rpdg query").persist(StorageLevel.DISK_ONLY());
    return rows;
  }

  /** The files and folders that the rows come from, as far as Spark knows of any. */
  List<Path> folders() {
    return folders;
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public Map<String, Long> versions() {
    return versions;
  }

  void unpersist() {
    if (rows != null && !rows.context().isStopped()) {
      rows.unpersist(false);
    }
  }

  @Override
  public JavaRDD<InputRow> rows(BitSet needed) {
    JavaRDD<InternalRow> source = rows;
    if (source == null || !needed.stream().allMatch(planned::get)) {
      planned.or(needed);
      String[] names = schema.fieldNames();
      source =
          plan(
              data.select(
                  planned.stream()
                      .mapToObj(at -> functions.col(Sql.name(names[at])))
                      .toArray(Column[]::new)));
    }
    String table = name;
    StructType all = schema;
    int[] positions = planned.stream().toArray();
    return source.mapPartitionsWithIndex(
        (part, some) -> {
          SparkCells cells = new SparkCells(all, positions, needed);
          TablePart origin = new TablePart(table, part);
          long[] count = {0};
          return new Generator<InputRow>(
              () ->
                  some.hasNext()
                      ? new InputRow(cells.of(some.next()), new Place(origin, ++count[0]), false)
                      : null);
        },
        false);
  }

  private record TablePart(String table, int index) implements Place.Origin {
    @Override
    public String describe(long row) {
      return table + ", row " + row + (index == 0 ? "" : " of part " + (index + 1));
    }
  }
}
