package rpdg.job.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.jspecify.annotations.Nullable;
import rpdg.spark.storage.Storage;

/** One row as the Parquet file that Spark would write, for the types that MLlib's models hold. */
record ParquetRow(StructType schema, InternalRow row) {
  /** Where Spark looks for its own types, which tell a vector from a struct. */
  private static final String SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";

  void write(Storage storage, Path file) throws IOException {
    try (ParquetWriter<InternalRow> out =
        new WriterBuilder(new Destination(storage, file), schema)
            .withConf(storage.configuration())
            .withDictionaryEncoding(false)
            .build()) {
      out.write(row);
    }
  }

  private static DataType stored(DataType type) {
    return type instanceof UserDefinedType<?> defined ? defined.sqlType() : type;
  }

  private static List<Type> columns(StructType struct) {
    return Arrays.stream(struct.fields())
        .map(field -> column(field.name(), stored(field.dataType()), field.nullable()))
        .toList();
  }

  private static Type column(String name, DataType type, boolean nullable) {
    Repetition times = nullable ? Repetition.OPTIONAL : Repetition.REQUIRED;
    if (type instanceof StructType struct) {
      return Types.buildGroup(times).addFields(columns(struct).toArray(Type[]::new)).named(name);
    } else if (type instanceof ArrayType array) {
      return Types.list(times)
          .element(column("element", array.elementType(), array.containsNull()))
          .named(name);
    } else if (type instanceof StringType) {
      return Types.primitive(PrimitiveTypeName.BINARY, times)
          .as(LogicalTypeAnnotation.stringType())
          .named(name);
    } else if (type instanceof ByteType) {
      return Types.primitive(PrimitiveTypeName.INT32, times)
          .as(LogicalTypeAnnotation.intType(Byte.SIZE, true))
          .named(name);
    } else if (type instanceof IntegerType) {
      return Types.primitive(PrimitiveTypeName.INT32, times).named(name);
    } else if (type instanceof DoubleType) {
      return Types.primitive(PrimitiveTypeName.DOUBLE, times).named(name);
    } else if (type instanceof BooleanType) {
      return Types.primitive(PrimitiveTypeName.BOOLEAN, times).named(name);
    }
    throw new IllegalArgumentException("Spell out how to store a " + type);
  }

  private static void writeFields(RecordConsumer out, StructType struct, InternalRow row) {
    StructField[] fields = struct.fields();
    for (int at = 0; at < fields.length; at++) {
      if (!row.isNullAt(at)) {
        out.startField(fields[at].name(), at);
        writeValue(out, stored(fields[at].dataType()), row, at);
        out.endField(fields[at].name(), at);
      }
    }
  }

  private static void writeValue(RecordConsumer out, DataType type, SpecializedGetters in, int at) {
    if (type instanceof StructType struct) {
      out.startGroup();
      writeFields(out, struct, in.getStruct(at, struct.size()));
      out.endGroup();
    } else if (type instanceof ArrayType array) {
      out.startGroup();
      writeElements(out, array.elementType(), in.getArray(at));
      out.endGroup();
    } else if (type instanceof StringType) {
      out.addBinary(Binary.fromConstantByteArray(in.getUTF8String(at).getBytes()));
    } else if (type instanceof DoubleType) {
      out.addDouble(in.getDouble(at));
    } else if (type instanceof BooleanType) {
      out.addBoolean(in.getBoolean(at));
    } else {
      out.addInteger(type instanceof ByteType ? in.getByte(at) : in.getInt(at));
    }
  }

  private static void writeElements(RecordConsumer out, DataType type, ArrayData elements) {
    if (elements.numElements() > 0) {
      out.startField("list", 0);
      for (int at = 0; at < elements.numElements(); at++) {
        out.startGroup();
        out.startField("element", 0);
        writeValue(out, type, elements, at);
        out.endField("element", 0);
        out.endGroup();
      }
      out.endField("list", 0);
    }
  }

  private static final class RowSupport extends WriteSupport<InternalRow> {
    private final StructType schema;
    private @Nullable RecordConsumer consumer;

    RowSupport(StructType schema) {
      this.schema = schema;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other.
    public WriteContext init(Configuration configuration) {
      return new WriteContext(
          new MessageType("spark_schema", columns(schema)), Map.of(SPARK_SCHEMA, schema.json()));
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
      consumer = recordConsumer;
    }

    @Override
    public void write(InternalRow row) {
      RecordConsumer out = Objects.requireNonNull(consumer);
      out.startMessage();
      writeFields(out, schema, row);
      out.endMessage();
    }
  }

  private static final class WriterBuilder
      extends ParquetWriter.Builder<InternalRow, WriterBuilder> {
    private final StructType schema;

    WriterBuilder(OutputFile file, StructType schema) {
      super(file);
      this.schema = schema;
    }

    @Override
    protected WriterBuilder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other.
    protected WriteSupport<InternalRow> getWriteSupport(Configuration configuration) {
      return new RowSupport(schema);
    }
  }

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
