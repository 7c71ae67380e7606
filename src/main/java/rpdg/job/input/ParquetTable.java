package rpdg.job.input;

import java.net.URI;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/** Parquet files, with the columns that their folders' names give. */
public final class ParquetTable implements Table {
  private final Dataset<Row> data;
  private final StructType schema;

  /** Names for a row's file and its index there, which no column of the table has. */
  private final String[] place;

  public ParquetTable(SparkHandle spark, String input, List<InputFile> files) {
    NanosecondColumns nanoseconds = new NanosecondColumns(spark, files.get(0));
    String unique = "rpdg_" + Storage.digest(input);
    place = new String[] {unique + "_file", unique + "_row"};
    try {
      data =
          byBase(files).entrySet().stream()
              .map(group -> read(nanoseconds, group.getKey(), group.getValue()))
              .reduce(Dataset::unionByName)
              .orElseThrow();
    } catch (Exception | AssertionError e) {
      if (!(e instanceof SparkThrowable || e instanceof AssertionError)) {
        throw e;
      }
      throw new BadInputException(
          "Cannot read %s as Parquet: %s"
              .formatted(input, ExceptionUtils.getRootCause(e).getMessage()),
          e);
    }
    schema = data.drop(place).schema();
  }

  /**
   * The files by the folder above their partition folders, or under "" if they have none. Given
   * anything but the files of one such folder, Spark passes over some or fails.
   */
  private static Map<String, List<InputFile>> byBase(List<InputFile> files) {
    Map<String, List<InputFile>> groups = new LinkedHashMap<>();
    List<String> expected = folderColumns(files.get(0));
    for (InputFile file : files) {
      if (!folderColumns(file).equals(expected)) {
        throw new BadInputException(
            "The folders of %s give %s, but those of %s give %s. Keep all files in like folders."
                .formatted(
                    file.name(),
                    describe(folderColumns(file)),
                    files.get(0).name(),
                    describe(expected)));
      }
      String base = expected.isEmpty() ? "" : file.partitions().get(0).getParent().toString();
      groups.computeIfAbsent(base, key -> new ArrayList<>()).add(file);
    }
    return groups;
  }

  private static List<String> folderColumns(InputFile file) {
    return file.partitions().stream()
        .map(folder -> folder.getName().replaceFirst("(?s)=.*", ""))
        .toList();
  }

  private static String describe(List<String> columns) {
    return columns.isEmpty() ? "no column" : Words.list(columns);
  }

  private Dataset<Row> read(NanosecondColumns nanoseconds, String base, List<InputFile> files) {
    Dataset<Row> raw =
        nanoseconds
            .reader()
            .options(base.isEmpty() ? Map.<String, String>of() : Map.of("basePath", base))
            .parquet(
                files.stream()
                    .map(file -> Storage.literal(file.status().getPath()))
                    .toArray(String[]::new));
    Column metadata = raw.metadataColumn("_metadata");
    Stream<Column> where =
        Stream.of(
            metadata.getField("file_path").as(place[0]),
            metadata.getField("row_index").as(place[1]));
    return raw.select(
        Stream.concat(Stream.of(raw.columns()).map(nanoseconds::column), where)
            .toArray(Column[]::new));
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public JavaRDD<InputRow> rows(BitSet needed) {
    List<String> names = columns();
    int width = names.size();
    int[] read = needed.stream().toArray();
    Column[] selected = new Column[read.length + 2];
    for (int i = 0; i < read.length; i++) {
      selected[i] = functions.col(Sql.name(names.get(read[i])));
    }
    selected[read.length] = functions.col(place[0]);
    selected[read.length + 1] = functions.col(place[1]);
    return data.select(selected)
        .toJavaRDD()
        .map(
            row -> {
              @Nullable Object[] cells = new Object[width];
              for (int i = 0; i < read.length; i++) {
                cells[read[i]] = row.get(i);
              }
              Place at =
                  new Place(
                      new ParquetFile(row.getString(read.length)), row.getLong(read.length + 1));
              return new InputRow(cells, at, false);
            });
  }

  private record ParquetFile(String file) implements Place.Origin {
    @Override
    public String describe(long index) {
      return Storage.show(new Path(URI.create(file))) + ", row " + (index + 1);
    }
  }
}
