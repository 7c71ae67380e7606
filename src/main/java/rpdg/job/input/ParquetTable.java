package rpdg.job.input;

import java.net.URI;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.AnalysisException;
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

  public ParquetTable(SparkHandle spark, List<Path> roots) {
    try {
      data =
          spark
              .session()
              .read()
              .parquet(roots.stream().map(Storage::literal).toArray(String[]::new));
    } catch (Exception e) {
      if (!(e instanceof SparkException || e instanceof AnalysisException)) {
        throw e;
      }
      throw new BadInputException(
          "Cannot read %s as Parquet: %s"
              .formatted(Storage.show(roots.get(0)), ExceptionUtils.getRootCause(e).getMessage()),
          e);
    }
  }

  @Override
  public StructType schema() {
    return data.schema();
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
    selected[read.length] = data.metadataColumn("_metadata").getField("file_path");
    selected[read.length + 1] = data.metadataColumn("_metadata").getField("row_index");
    return data.select(selected)
        .toJavaRDD()
        .map(
            row -> {
              @Nullable Object[] cells = new Object[width];
              for (int i = 0; i < read.length; i++) {
                cells[read[i]] = row.get(i);
              }
              Place place =
                  new Place(
                      new ParquetFile(row.getString(read.length)), row.getLong(read.length + 1));
              return new InputRow(cells, place, false);
            });
  }

  private record ParquetFile(String file) implements Place.Origin {
    @Override
    public String describe(long index) {
      return Storage.show(new Path(URI.create(file))) + ", row " + (index + 1);
    }
  }
}
