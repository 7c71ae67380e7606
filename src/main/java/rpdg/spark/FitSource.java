package rpdg.spark;

import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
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
import rpdg.data.block.PartitionReader;
import rpdg.data.block.ReadStatistics;
import rpdg.problem.loss.Labels;
import scala.Option;

/** The rows of a fit: a DataFrame, or an RDD, which spares the seconds that Spark SQL starts in. */
public final class FitSource {
  // The columns of an RDD's rows.
  public static final String FEATURES = "features";
  public static final String LABEL = "label";
  public static final String WEIGHT = "weight";
  public static final String OFFSET = "offset";

  private final SparkContext context;
  private final Supplier<Dataset<?>> frame;
  private final ToIntFunction<String> classes;
  private final Function<ReadOptions, JavaRDD<SourceBlocks>> packer;

  private FitSource(
      SparkContext context,
      Supplier<Dataset<?>> frame,
      ToIntFunction<String> classes,
      Function<ReadOptions, JavaRDD<SourceBlocks>> packer) {
    this.context = context;
    this.frame = frame;
    this.classes = classes;
    this.packer = packer;
  }

  public static FitSource of(Dataset<?> data) {
    return new FitSource(
        data.sparkSession().sparkContext(),
        () -> data,
        label -> {
          Option<Object> declared = MetadataUtils.getNumClasses(data.schema().apply(label));
          return declared.isDefined() ? (Integer) declared.get() : 0;
        },
        options -> RowSource.pack(data, options));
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
        label -> classes,
        options -> pack(rows, options.labels()));
  }

  public SparkContext context() {
    return context;
  }

  public Dataset<?> frame() {
    return frame.get();
  }

  /** The number of classes that the label's column declares, or 0. */
  public int declaredClasses(String label) {
    return classes.applyAsInt(label);
  }

  /** One element for each partition. */
  JavaRDD<SourceBlocks> pack(ReadOptions options) {
    return packer.apply(options);
  }

  private static JavaRDD<SourceBlocks> pack(JavaRDD<Observation> rows, Labels labels) {
    return rows.mapPartitions(partition -> List.of(read(partition, labels)).iterator());
  }

  private static SourceBlocks read(Iterator<Observation> rows, Labels labels) {
    PartitionReader reader = new PartitionReader(labels);
    while (!reader.failed() && rows.hasNext()) {
      Observation row = rows.next();
      int width = row.features.size();
      if (row.features instanceof SparseVector sparse) {
        int[] columns = sparse.indices().clone();
        double[] values = sparse.values().clone();
        reader.addSparse(columns, values, columns.length, width, row.label, row.weight, row.offset);
      } else {
        reader.addDense(row.features.toArray(), width, row.label, row.weight, row.offset);
      }
    }
    ReadStatistics statistics = reader.finish();
    return new SourceBlocks(reader.blocks(), statistics);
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
