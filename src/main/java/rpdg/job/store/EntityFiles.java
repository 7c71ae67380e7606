package rpdg.job.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.LevelIndex;
import rpdg.spark.EffectJoin;
import rpdg.spark.SpreadEffects;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Words;
import scala.Tuple2;

/** The random and absorbed effects of a model, as Parquet files with a row for each effect. */
public final class EntityFiles {
  public static final String FOLDER = "entities";

  private static final StructType SCHEMA =
      new StructType()
          .add("term", DataTypes.StringType, false)
          .add("level", DataTypes.StringType, false)
          .add("effect", DataTypes.DoubleType, false);

  /** About as many entities as one task holds while it answers a join. */
  private static final int BUCKET_ENTITIES = 1 << 20;

  private EntityFiles() {}

  static void write(Storage storage, TrainedModel model, Path output) throws IOException {
    Path folder = Storage.child(output, FOLDER);
    List<EntitySpec> terms = model.preparation().entitySpecs();
    for (int term = 0; term < terms.size(); term++) {
      List<String> names = terms.get(term).effects();
      EffectStore store = model.entities().stores().get(term);
      if (store instanceof SpreadEffects spread) {
        session()
            .createDataFrame(
                spread.tables().flatMap(table -> rows(table, names).iterator()), SCHEMA)
            .write()
            .mode("append")
            .parquet(folder.toString());
      } else if (terms.get(term).role() != EntityRole.GROUP) {
        new ParquetRows(
                SCHEMA,
                () -> rows((EffectTable) store, names).map(EntityFiles::internal).iterator())
            .write(storage, Storage.child(folder, "term-" + (term + 1) + ".parquet"));
      }
    }
  }

  /** The rows of those files, from the model itself. */
  public static Dataset<Row> table(SparkSession session, TrainedModel model) {
    Dataset<Row> all = session.createDataFrame(List.<Row>of(), SCHEMA);
    List<EntitySpec> terms = model.preparation().entitySpecs();
    for (int term = 0; term < terms.size(); term++) {
      List<String> names = terms.get(term).effects();
      EffectStore store = model.entities().stores().get(term);
      if (store instanceof SpreadEffects spread) {
        JavaRDD<Row> rows = spread.tables().flatMap(table -> rows(table, names).iterator());
        all = all.union(session.createDataFrame(rows, SCHEMA));
      } else if (terms.get(term).role() != EntityRole.GROUP) {
        all = all.union(session.createDataFrame(rows((EffectTable) store, names).toList(), SCHEMA));
      }
    }
    return all;
  }

  private static SparkSession session() {
    return SparkSession.builder().getOrCreate();
  }

  private static Stream<Row> rows(EffectTable table, List<String> names) {
    return IntStream.range(0, table.values.length)
        .mapToObj(
            at ->
                RowFactory.create(
                    names.get(at % table.width),
                    table.levels.name(at / table.width),
                    table.values[at]));
  }

  private static InternalRow internal(Row row) {
    return new GenericInternalRow(
        new Object[] {
          UTF8String.fromString(row.getString(0)),
          UTF8String.fromString(row.getString(1)),
          row.get(2)
        });
  }

  /**
   * A term's effects where they were written. They are read when rows are joined to them.
   *
   * @param files those that the folder had when the model was opened. Each fit gives its own other
   *     names, so the effects of a model that has replaced this one cannot pass for its own
   * @param names of the effects that each entity has
   */
  record StoredEffects(String folder, List<String> files, List<String> names, long entities)
      implements SpreadEffects {
    static StoredEffects open(Storage storage, Path output, EntitySpec term, long entities) {
      Path folder = Storage.child(output, FOLDER);
      List<String> files = list(storage, folder);
      if (files.isEmpty()) {
        throw new BadInputException(
            "The effects of %s are only in %s, which is missing or empty. Copy the whole output."
                .formatted(Words.quote(term.name()), Storage.show(folder)));
      }
      return new StoredEffects(folder.toString(), files, term.effects(), entities);
    }

    private static List<String> list(Storage storage, Path folder) {
      return storage
          .retries("read " + Storage.show(folder))
          .get(
              () -> {
                FileSystem system = storage.fileSystem(folder);
                return Stream.of(
                        system.exists(folder) ? system.listStatus(folder) : new FileStatus[0])
                    .map(file -> file.getPath().getName())
                    .filter(name -> name.endsWith(".parquet"))
                    .sorted()
                    .toList();
              });
    }

    @Override
    public JavaRDD<EffectTable> tables() {
      Path path = new Path(folder);
      if (!list(Storage.of(session()), path).equals(files)) {
        throw new BadInputException(
            "This model reads its effects from %s, which has been replaced or removed since it was loaded. Load the model again."
                .formatted(Storage.show(path)));
      }
      int buckets =
          (int) (entities / BUCKET_ENTITIES) + session().sparkContext().defaultParallelism();
      // Spark takes a path for a pattern.
      String literal = folder.replaceAll("[\\\\{}\\[\\]*?]", "\\\\$0");
      JavaRDD<Row> rows =
          session()
              .read()
              .schema(SCHEMA)
              .parquet(literal)
              .where(functions.col("term").isInCollection(names))
              .javaRDD();
      return EffectJoin.route(rows.mapPartitions(some -> split(some, buckets)), buckets)
          .mapPartitions(parts -> List.of(EffectTable.sum(parts, names.size())).iterator());
    }

    private Iterator<Tuple2<Integer, EffectTable>> split(Iterator<Row> rows, int buckets) {
      int width = names.size();
      LevelIndex levels = new LevelIndex();
      double[] values = new double[width];
      while (rows.hasNext()) {
        Row row = rows.next();
        int at = levels.add(row.getString(1)) * width;
        values = at < values.length ? values : Arrays.copyOf(values, 2 * at);
        values[at + names.indexOf(row.getString(0))] = row.getDouble(2);
      }
      EffectTable table =
          new EffectTable(levels, width, Arrays.copyOf(values, levels.size() * width));
      int[][] parts = EffectJoin.byBucket(levels, buckets);
      return IntStream.range(0, buckets)
          .mapToObj(b -> new Tuple2<>(b, table.only(parts[b])))
          .iterator();
    }
  }
}
