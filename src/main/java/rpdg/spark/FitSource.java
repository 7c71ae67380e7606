package rpdg.spark;

import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.util.MetadataUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.data.block.PartitionReader;
import rpdg.problem.Naming;
import rpdg.problem.loss.Labels;
import scala.Option;

/**
 * The rows of a fit: a DataFrame, or an RDD, which spares the seconds that Spark SQL starts in.
 *
 * @param schema a DataFrame's columns, with their metadata; none for an RDD
 * @param classes gives the number of classes that a label's column declares, or 0
 * @param naming what warnings and refusals call the features and classes
 * @param ways the columns of clusters that the rows have
 * @param entities null unless the model has entity terms
 */
public record FitSource(
    SparkContext context,
    Supplier<Dataset<?>> frame,
    StructType schema,
    ToIntFunction<String> classes,
    SourceReader packer,
    @Nullable FoldRule folds,
    @Nullable Grouping clusters,
    Naming naming,
    int ways,
    @Nullable EntitySource entities) {
  // The columns of an RDD's rows.
  public static final String FEATURES = "features";
  public static final String LABEL = "label";
  public static final String WEIGHT = "weight";
  public static final String OFFSET = "offset";
  public static final String CLUSTER = "cluster";

  interface SourceReader {
    JavaRDD<SourceBlocks> pack(ReadOptions options, @Nullable Grouping groups);
  }

  public static FitSource of(Dataset<?> data) {
    return new FitSource(
        data.sparkSession().sparkContext(),
        () -> data,
        data.schema(),
        label -> {
          Option<Object> declared = MetadataUtils.getNumClasses(data.schema().apply(label));
          return declared.isDefined() ? (Integer) declared.get() : 0;
        },
        (options, groups) -> RowSource.pack(data, options, groups),
        null,
        null,
        Naming.NONE,
        1,
        null);
  }

  /**
   * Rows whose weights are above 0.
   *
   * @param session asked for only if a summary needs the rows as a DataFrame
   * @param classes how many the label has, even if some do not occur; 0 leaves that to the rows
   */
  public static FitSource of(
      Supplier<SparkSession> session, JavaRDD<Observation> rows, int classes) {
    return new FitSource(
        rows.context(),
        () -> frame(session.get(), rows),
        new StructType(),
        label -> classes,
        (options, groups) -> pack(rows, options.labels(), groups),
        null,
        null,
        Naming.NONE,
        1,
        null);
  }

  /** The same rows, with names for their features and classes. */
  public FitSource named(Naming names) {
    return new FitSource(
        context, frame, schema, classes, packer, folds, clusters, names, ways, entities);
  }

  /** The same rows, to be cached in folds. */
  public FitSource inFolds(FoldRule rule) {
    return new FitSource(
        context, frame, schema, classes, packer, rule, clusters, naming, ways, entities);
  }

  /** The same rows, with the clusters that a column gives. */
  public FitSource inClusters(String column) {
    return new FitSource(
        context,
        frame,
        schema,
        classes,
        packer,
        folds,
        new Grouping(column, 1),
        naming,
        ways,
        entities);
  }

  /** The same rows of an RDD, each of which has so many {@link Observation#clusters}. */
  public FitSource clusteredIn(int count) {
    return new FitSource(
        context, frame, schema, classes, packer, folds, clusters, naming, count, entities);
  }

  /** The same rows of an RDD, for a model with entity terms. */
  public FitSource with(EntitySource terms) {
    return new FitSource(
        context, frame, schema, classes, packer, folds, clusters, naming, ways, terms);
  }

  /** Other rows of the same kind, in no folds and with no entities. */
  FitSource over(JavaRDD<Observation> rows) {
    SourceReader reader = (options, groups) -> pack(rows, options.labels(), groups);
    return new FitSource(
        context, frame, schema, classes, reader, null, clusters, naming, ways, null);
  }

  /** The pieces of each partition. Unless folds have a column, it checks the clusters early. */
  JavaRDD<SourceBlocks> pack(ReadOptions options) {
    String column = folds == null ? null : folds.column();
    return packer.pack(options, column == null ? clusters : new Grouping(column, 0));
  }

  /** Like {@link #pack}, with the clusters that some {@link Grouping#ways} make as the groups. */
  JavaRDD<SourceBlocks> packClusters(ReadOptions options, int some) {
    return packer.pack(options, new Grouping(Objects.requireNonNull(clusters).name(), some));
  }

  private static JavaRDD<SourceBlocks> pack(
      JavaRDD<Observation> rows, Labels labels, @Nullable Grouping column) {
    return rows.mapPartitions(
        partition ->
            new SourcePieces<>(
                partition, labels, FitSource::add, column == null ? null : column::of));
  }

  static void add(Observation row, PartitionReader reader) {
    int width = row.features.size();
    if (row.features instanceof SparseVector sparse) {
      int[] columns = sparse.indices().clone();
      double[] values = sparse.values().clone();
      reader.addSparse(columns, values, columns.length, width, row.label, row.weight, row.offset);
    } else {
      reader.addDense(row.features.toArray(), width, row.label, row.weight, row.offset);
    }
  }

  private static Dataset<?> frame(SparkSession session, JavaRDD<Observation> rows) {
    return session.createDataFrame(
        rows.map(row -> RowFactory.create(row.features, row.label, row.weight, row.offset)),
        new StructType()
            .add(FEATURES, SQLDataTypes.VectorType(), false)
            .add(LABEL, DataTypes.DoubleType, false)
            .add(WEIGHT, DataTypes.DoubleType, false)
            .add(OFFSET, DataTypes.DoubleType, false));
  }
}
