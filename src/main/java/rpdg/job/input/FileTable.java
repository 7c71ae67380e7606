package rpdg.job.input;

import java.net.URI;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.Sql;

/**
 * Files that Spark reads, with the columns of all of them, and those that their folders' names
 * give. A file that lacks a column has missing cells there.
 */
final class FileTable implements Table {
  /** Names for a row's file and its position there, unlike those of any table's columns. */
  private static final String FILE = "rpdg_" + Storage.digest("file");

  private static final String POSITION = "rpdg_" + Storage.digest("position");

  private final SparkHandle spark;
  private final String format;
  private final Map<String, String> options;

  /** Only Parquet numbers its rows. */
  private final boolean numbered;

  private final Dataset<Row> data;
  private final StructType schema;

  FileTable(SparkHandle spark, List<InputFile> files, String format, Map<String, String> options) {
    this.spark = spark;
    this.format = format;
    this.options = options;
    numbered = format.equals(InputSource.PARQUET);
    data =
        byBase(files).entrySet().stream()
            .flatMap(
                base ->
                    bySchema(base.getKey(), base.getValue())
                        .map(alike -> read(base.getKey(), alike)))
            .reduce((some, more) -> some.unionByName(more, true))
            .orElseThrow();
    schema = data.drop(FILE, POSITION).schema();
    if (schema.isEmpty() && format.equals("json")) {
      throw new BadInputException(
          "%s has no JSON record that Spark can read. If a record or an array runs over several lines, pass --read-option multiLine=true."
              .formatted(files.get(0).name()));
    }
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

  /**
   * Spark merges the columns of JSON and ORC files. Of other formats it takes those of one file, or
   * refuses a column that is whole numbers in one file and fractions in the next.
   */
  private Stream<List<InputFile>> bySchema(String base, List<InputFile> files) {
    if (files.size() == 1 || format.equals("json") || format.equals("orc")) {
      return Stream.of(files);
    }
    List<String> schemas =
        numbered
            ? parquetSchemas(files)
            : files.stream().map(file -> inferred(base, List.of(file)).catalogString()).toList();
    Map<String, List<InputFile>> groups = new LinkedHashMap<>();
    for (int i = 0; i < files.size(); i++) {
      groups.computeIfAbsent(schemas.get(i), key -> new ArrayList<>()).add(files.get(i));
    }
    return groups.values().stream();
  }

  /** A digest of each file's schema. Executors read the footers, as there may be very many. */
  private List<String> parquetSchemas(List<InputFile> files) {
    SerializableConfiguration hadoop =
        new SerializableConfiguration(spark.storage().configuration());
    return spark
        .context()
        .parallelize(
            files.stream().map(file -> file.status().getPath().toUri().toString()).toList())
        .map(
            file -> NanosecondColumns.schema(new Path(URI.create(file)), hadoop.value()).toString())
        .map(Storage::digest)
        .collect();
  }

  /** Only the read of the rows says in which file a malformed record is. */
  private StructType inferred(String base, List<InputFile> files) {
    return load(spark.session().read(), "DROPMALFORMED", base, files).schema();
  }

  private Dataset<Row> read(String base, List<InputFile> files) {
    NanosecondColumns parquet = numbered ? new NanosecondColumns(spark, files.get(0)) : null;
    DataFrameReader reader =
        parquet != null ? parquet.reader() : spark.session().read().schema(inferred(base, files));
    Dataset<Row> raw = load(reader, "FAILFAST", base, files);
    Column metadata = raw.metadataColumn("_metadata");
    Stream<Column> own =
        Stream.of(raw.columns())
            .map(name -> parquet == null ? functions.col(Sql.name(name)) : parquet.column(name));
    Stream<Column> where =
        Stream.of(
            metadata.getField("file_path").as(FILE),
            metadata.getField(parquet == null ? "file_block_start" : "row_index").as(POSITION));
    return raw.select(Stream.concat(own, where).toArray(Column[]::new));
  }

  /** In its default mode, Spark would turn a malformed record into a row of missing cells. */
  private Dataset<Row> load(
      DataFrameReader reader, String mode, String base, List<InputFile> files) {
    String[] paths =
        files.stream().map(file -> Storage.literal(file.status().getPath())).toArray(String[]::new);
    return reader
        .format(format)
        .option("mode", mode)
        .option("mergeSchema", format.equals("orc"))
        .options(options)
        .options(base.isEmpty() ? Map.<String, String>of() : Map.of("basePath", base))
        .load(paths);
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public JavaRDD<InputRow> rows(BitSet needed) {
    List<String> names = columns();

    int[] read = needed.stream().toArray();
    Column[] selected = new Column[read.length + 2];
    for (int i = 0; i < read.length; i++) {
      selected[i] = functions.col(Sql.name(names.get(read[i])));
    }
    selected[read.length] = functions.col(FILE);
    selected[read.length + 1] = functions.col(POSITION);
    boolean byFormat = numbered;
    StructType all = schema;
    return data.select(selected)
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(rows -> new Generator<>(new Numbering(rows, all, needed, byFormat)::next));
  }

  /** Gives rows their places. Where the format does not number them, it counts them in a piece. */
  private static final class Numbering {
    private final Iterator<InternalRow> rows;
    private final SparkCells cells;

    private final int read;
    private final boolean numbered;
    private UTF8String file = UTF8String.EMPTY_UTF8;
    private FilePiece piece = new FilePiece("", 0);
    private long count;

    Numbering(Iterator<InternalRow> rows, StructType table, BitSet needed, boolean numbered) {
      this.rows = rows;

      this.numbered = numbered;
      cells = new SparkCells(table, needed.stream().toArray(), needed);
      read = needed.cardinality();
    }

    @Nullable InputRow next() {
      if (!rows.hasNext()) {
        return null;
      }
      InternalRow row = rows.next();
      long position = row.getLong(read + 1);
      long start = numbered ? 0 : position;
      if (start != piece.start || !file.equals(row.getUTF8String(read))) {
        file = row.getUTF8String(read).copy();
        piece = new FilePiece(file.toString(), start);
        count = 0;
      }
      count = numbered ? position + 1 : count + 1;
      return new InputRow(cells.of(row), new Place(piece, count), false);
    }
  }

  private record FilePiece(String file, long start) implements Place.Origin {
    @Override
    public String describe(long row) {
      String after = start == 0 ? "" : " after byte " + start;
      return Storage.show(new Path(URI.create(file))) + ", row " + row + after;
    }
  }
}
