package rpdg.job.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Variable;

class ParquetTest extends InputTest {

  private Path parquet(String values, String columns) {
    Path path = folder.resolve("table");
    spark
        .sql("SELECT * FROM VALUES " + values + " AS t(" + columns + ")")
        .coalesce(1)
        .write()
        .parquet(path.toString());
    return path;
  }

  @Test
  void plainAndArrayColumnsAreRead() {
    PreparedData data =
        read(
            parquet(
                "(1, 2.50BD, 'a', true, DATE '1970-01-11', TIMESTAMP '1970-01-02 12:00:00Z',"
                    + " array(1F, 0F), true),"
                    + " (NULL, 0.25BD, 'b', NULL, DATE '1969-12-31', NULL, array(3F, 4F), false)",
                "`n.o`, `d``x`, s, b, day, time, a, label"),
            "");

    assertThat(String.join(" ", names(data)))
        .isEqualTo("n.o d`x s=a s=b b=(missing) b=true day time time=(missing) a[0] a[1]");
    assertThat(rows(data))
        .isDeepEqualTo(
            new double[][] {
              {1, 2.5, 1, 0, 0, 1, 10, 1.5, 0, 1, 0, 1}, {0, 0.25, 0, 1, 1, 0, -1, 1.5, 1, 3, 4, 0}
            });
  }

  @Test
  void timestampsInNanosecondsAreRead() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { optional int64 local (TIMESTAMP(NANOS,false)); required int64 utc (TIMESTAMP(NANOS,true)); required int32 label; }");
    Path file = folder.resolve("pandas.parquet");
    long day = 86_400_000_000_000L;
    try (ParquetWriter<Group> out =
        ExampleParquetWriter.builder(Storage.of(spark).resolve(file.toString()))
            .withType(schema)
            .build()) {
      out.write(
          new SimpleGroup(schema)
              .append("local", 20_000 * day + day / 4)
              .append("utc", -day)
              .append("label", 0));
      out.write(new SimpleGroup(schema).append("utc", 3 * day / 2).append("label", 1));
    }

    PreparedData data = read(file, "");

    assertThat(data.preparation().design().variables()).filteredOn(Variable::dated).hasSize(2);
    assertThat(rows(data))
        .isDeepEqualTo(new double[][] {{20_000.25, 0, -1, 0}, {20_000.25, 1, 1.5, 1}});
  }

  @Test
  void aVectorColumnIsRead() {
    List<Row> rows =
        List.of(
            RowFactory.create(Vectors.dense(1, 2, 3), 0.0),
            RowFactory.create(Vectors.sparse(3, new int[] {1}, new double[] {5}), 1.0));
    StructType schema =
        new StructType().add("features", SQLDataTypes.VectorType()).add("label", "double");
    Path path = folder.resolve("vectors.parquet");
    spark.createDataFrame(rows, schema).coalesce(1).write().parquet(path.toString());
    PreparedData data = read(path, "");

    assertThat(data.preparation().label().classes()).containsExactly("0", "1");
    assertThat(rows(data)).isDeepEqualTo(new double[][] {{1, 2, 3, 0}, {0, 5, 0, 1}});
  }

  @Test
  void aFaultIsNamedWithRowAndColumn() {
    Path path =
        parquet(
            "(1D, array(1), array(1D), map(1, 2), 0),"
                + " (double('inf'), array(1, 2), array(double('inf')), map(1, 2), 1)",
            "x, ragged, endless, m, label");

    assertThat(refusal(() -> read(path, "--features x")))
        .contains("row 2: column 'x' holds 'Infinity'");
    assertThat(refusal(() -> read(path, "--features ragged"))).contains("row 2", "2 values, but 1");
    assertThat(refusal(() -> read(path, "--features endless"))).contains("row 2", "Infinity");
    assertThat(refusal(() -> read(path, "--features m"))).contains("map<int,int>", "--ignore");
  }

  @Test
  void aFileThatIsNotParquetIsRefused() throws IOException {
    Path file = file("table.parquet", "x,label\n1,0\n2,1\n");

    assertThat(refusal(() -> read(file, ""))).contains("table.parquet", "not a Parquet file");
  }
}
