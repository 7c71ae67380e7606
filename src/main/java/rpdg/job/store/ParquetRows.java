package rpdg.job.store;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.parquet.ParquetOptions;
import org.apache.spark.sql.execution.datasources.parquet.ParquetUtils;
import org.apache.spark.sql.execution.datasources.parquet.ParquetWriteSupport;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import rpdg.spark.storage.Storage;
import scala.collection.immutable.Map$;

/** Rows as a Parquet file, encoded by Spark's own writer but without a session or a job. */
record ParquetRows(StructType schema, Iterable<InternalRow> rows) {
  void write(Storage storage, Path file) throws IOException {
    SQLConf defaults = new SQLConf();
    Job settings = Job.getInstance(storage.configuration());
    ParquetUtils.prepareWrite(
        defaults, settings, schema, new ParquetOptions(Map$.MODULE$.empty(), defaults));
    try (ParquetWriter<InternalRow> out =
        new WriterBuilder(new Destination(storage, file))
            .withConf(settings.getConfiguration())
            .withDictionaryEncoding(false)
            .build()) {
      for (InternalRow row : rows) {
        out.write(row);
      }
    }
  }

  private static final class WriterBuilder
      extends ParquetWriter.Builder<InternalRow, WriterBuilder> {
    WriterBuilder(OutputFile file) {
      super(file);
    }

    @Override
    protected WriterBuilder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other.
    protected WriteSupport<InternalRow> getWriteSupport(Configuration configuration) {
      return new ParquetWriteSupport();
    }
  }

  /** Goes through {@link Storage#fileSystem}, which leaves no checksum files. */
  private record Destination(Storage storage, Path file) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) throws IOException {
      return HadoopStreams.wrap(storage.fileSystem(file).create(file, true));
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) throws IOException {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
