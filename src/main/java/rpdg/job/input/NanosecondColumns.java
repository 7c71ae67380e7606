package rpdg.job.input;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.functions;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;
import rpdg.terms.sql.Sql;

/** Parquet's timestamps in nanoseconds, as pandas writes them. Spark reads those only as longs. */
final class NanosecondColumns {
  private final SparkHandle spark;
  private final MessageType schema;

  /** For each such column, whether it holds instants and not local times. */
  private final Map<String, Boolean> instants = new HashMap<>();

  /** For files of one schema. */
  NanosecondColumns(SparkHandle spark, InputFile file) {
    this.spark = spark;
    schema = schema(file.status().getPath(), spark.storage().configuration());
    for (Type field : schema.getFields()) {
      if (field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
          && time.getUnit() == TimeUnit.NANOS) {
        instants.put(field.getName(), time.isAdjustedToUTC());
      }
    }
  }

  static MessageType schema(Path file, Configuration configuration) {
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(file, configuration))) {
      return reader.getFileMetaData().getSchema();
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "Cannot read " + Storage.show(file) + " as Parquet: " + e.getMessage(), e);
    }
  }

  /** A reader that takes these columns for longs. */
  DataFrameReader reader() {
    DataFrameReader reader = spark.session().read();
    if (instants.isEmpty()) {
      return reader;
    }
    List<Type> fields = schema.getFields().stream().map(this::asLong).toList();
    return reader.schema(
        new ParquetToSparkSchemaConverter(spark.session().sessionState().conf())
            .convert(new MessageType(schema.getName(), fields)));
  }

  private Type asLong(Type field) {
    return instants.containsKey(field.getName())
        ? new PrimitiveType(field.getRepetition(), PrimitiveTypeName.INT64, field.getName())
        : field;
  }

  /** Any column of what {@link #reader} gives. These become timestamps in microseconds. */
  Column column(String name) {
    Column column = functions.col(Sql.name(name));
    Boolean instant = instants.get(name);
    if (instant == null) {
      return column;
    }
    Column micros = functions.call_function("div", column, functions.lit(1000));
    Column local =
        functions
            .expr("TIMESTAMP_NTZ '1970-01-01 00:00:00'")
            .plus(functions.expr("INTERVAL '0.000001' SECOND").multiply(micros));
    return (instant ? functions.timestamp_micros(micros) : local).as(name);
  }
}
