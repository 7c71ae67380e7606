package rpdg.bench;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import org.apache.spark.TaskContext;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Data and models as files of little-endian numbers, for the solvers in src/bench/python. */
final class RowFiles {
  private RowFiles() {}

  /** For each partition: the values, their indices if sparse, and each label, offset and length. */
  static void write(Dataset<Row> data, Path folder) {
    String prefix = folder.toAbsolutePath() + "/part";
    boolean hasOffset = data.schema().getFieldIndex("offset").isDefined();
    data.javaRDD()
        .foreachPartition(rows -> write(rows, prefix + TaskContext.getPartitionId(), hasOffset));
  }

  private static void write(Iterator<Row> partition, String prefix, boolean hasOffset)
      throws IOException {
    try (OutputStream values = open(prefix + ".values");
        OutputStream indices = open(prefix + ".indices");
        OutputStream rows = open(prefix + ".rows")) {
      while (partition.hasNext()) {
        Row row = partition.next();
        Vector x = row.getAs("features");
        if (x instanceof SparseVector sparse) {
          byte[] bytes = new byte[Integer.BYTES * x.numActives()];
          view(bytes).asIntBuffer().put(sparse.indices());
          indices.write(bytes);
        }
        values.write(bytes(x instanceof SparseVector sparse ? sparse.values() : x.toArray()));
        double offset = hasOffset ? row.<Double>getAs("offset") : 0;
        rows.write(bytes(row.<Double>getAs("label"), offset, x.numActives()));
      }
    }
  }

  /** The file has each output's slopes and then its intercept. */
  static LinearModel readModel(Path file, int width) throws IOException {
    DoubleBuffer numbers = view(Files.readAllBytes(file)).asDoubleBuffer();
    double[] intercepts = new double[numbers.remaining() / (width + 1)];
    double[][] slopes = new double[intercepts.length][width];
    for (int k = 0; k < intercepts.length; k++) {
      intercepts[k] = numbers.get(slopes[k]).get();
    }
    return new LinearModel(slopes, intercepts);
  }

  static byte[] bytes(double... numbers) {
    byte[] bytes = new byte[Double.BYTES * numbers.length];
    view(bytes).asDoubleBuffer().put(numbers);
    return bytes;
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static OutputStream open(String file) throws IOException {
    return new BufferedOutputStream(Files.newOutputStream(Path.of(file)), 1 << 20);
  }
}
