package rpdg.job.input;

import java.util.BitSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;
import scala.Function1;

/**
 * A table or a query. Spark plans it once, with all its columns, and every read runs that plan. So
 * each sees the same files, and the same version of a table that has versions. Anything but a scan
 * of files may give other rows the next time, as a database or a LIMIT may, so its rows are kept
 * from the first read.
 */
final class PlannedTable implements Table {
  private final String name;
  private final StructType schema;
  private final Map<String, Long> versions;
  private final JavaRDD<InternalRow> rows;
  private final List<Path> folders;

  /** Lists the files now, and reads none. */
  PlannedTable(Dataset<Row> data, String name) {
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
    rows = data.queryExecution().toRdd().toJavaRDD().map(InternalRow::copy);
    rows.getNumPartitions();
    if (folders.isEmpty() || !plan.children().isEmpty()) {
      rows.setName("rpdg query").persist(StorageLevel.DISK_ONLY());
    }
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
    if (!rows.context().isStopped()) {
      rows.unpersist(false);
    }
  }

  @Override
  public JavaRDD<InputRow> rows(BitSet needed) {
    String table = name;
    DataType[] types =
        Stream.of(schema.fields()).map(StructField::dataType).toArray(DataType[]::new);
    int[] read = needed.stream().toArray();
    return rows.mapPartitionsWithIndex(
        (part, some) -> convert(some, types, read, new TablePart(table, part)), false);
  }

  private static Iterator<InputRow> convert(
      Iterator<InternalRow> rows, DataType[] types, int[] read, TablePart part) {
    List<Function1<Object, Object>> converters =
        IntStream.of(read)
            .mapToObj(at -> CatalystTypeConverters.createToScalaConverter(types[at]))
            .toList();
    long[] count = {0};
    return new Generator<InputRow>(
        () -> {
          if (!rows.hasNext()) {
            return null;
          }
          InternalRow row = rows.next();
          @Nullable Object[] cells = new Object[types.length];
          for (int i = 0; i < read.length; i++) {
            int at = read[i];
            cells[at] = row.isNullAt(at) ? null : converters.get(i).apply(row.get(at, types[at]));
          }
          return new InputRow(cells, new Place(part, ++count[0]), false);
        });
  }

  private record TablePart(String table, int index) implements Place.Origin {
    @Override
    public String describe(long row) {
      return table + ", row " + row + (index == 0 ? "" : " of part " + (index + 1));
    }
  }
}
