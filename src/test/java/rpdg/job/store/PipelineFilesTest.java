package rpdg.job.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.Binarizer;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.spark.storage.Storage;
import rpdg.testing.LocalSpark;

/** The expected files are those of MLlib's own writer. */
class PipelineFilesTest {
  @TempDir Path folder;

  private static Transformer[] everyKindOfStage() {
    Vector none = Vectors.sparse(2, new int[0], new double[0]);
    Matrix classes = Matrices.dense(3, 2, new double[] {1, 0, 0, 0, -2, 0}).toSparseRowMajor();
    Matrix binary = Matrices.dense(1, 2, new double[] {0.1, 1e-300}).toDenseRowMajor();
    return new Transformer[] {
      new SQLTransformer().setStatement("SELECT '\"é\n' FROM __THIS__"),
      new StringIndexerModel("levels", new String[][] {{"a", "京"}, {""}}).setHandleInvalid("keep"),
      new OneHotEncoderModel("oneHot", new int[] {3, 2}).setDropLast(true),
      new VectorAssembler().setInputCols(new String[] {"a", "b"}),
      new LogisticRegressionModel("three", classes, Vectors.dense(1, 2, 3), 3, true),
      new LogisticRegressionModel("two", binary, Vectors.dense(new double[] {-1}), 2, false),
      new LinearSVCModel("svc", none, 4),
      new LinearRegressionModel("huber", Vectors.dense(1, 2), 3, 1.5),
      new GeneralizedLinearRegressionModel("glm", Vectors.dense(0, 5).toSparse(), 6),
      new IndexToString().setLabels(new String[] {"no", "yes"}),
      new Binarizer().setThreshold(2)
    };
  }

  @Test
  void theFilesHoldWhatMllibWouldWrite() throws IOException {
    Storage storage = Storage.of(LocalSpark.session());
    PipelineModel pipeline = new PipelineModel("all", everyKindOfStage());
    Path expected = folder.resolve("mllib");
    Path found = folder.resolve("ours");
    pipeline.write().save(expected.toString());

    new PipelineFiles(storage).save(pipeline, storage.resolve(found.toString()));

    assertThat(folders(found)).isEqualTo(folders(expected)).hasSize(32);
    for (Path each : folders(expected)) {
      if (each.endsWith("metadata")) {
        assertThat(metadata(found.resolve(each))).isEqualTo(metadata(expected.resolve(each)));
      } else if (each.endsWith("data")) {
        Dataset<Row> ours = LocalSpark.session().read().parquet(found.resolve(each).toString());
        Dataset<Row> theirs =
            LocalSpark.session().read().parquet(expected.resolve(each).toString());
        assertThat(ours.schema().json()).isEqualTo(theirs.schema().json());
        assertThat(ours.collectAsList()).isEqualTo(theirs.collectAsList());
      }
    }
  }

  private static List<Path> folders(Path root) throws IOException {
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(Files::isDirectory).map(root::relativize).sorted().toList();
    }
  }

  private static JsonNode metadata(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      Path part =
          files
              .filter(file -> file.getFileName().toString().startsWith("part-"))
              .findFirst()
              .orElseThrow();
      assertThat(Files.readAllLines(part)).hasSize(1);
      return new ObjectMapper().readValue(part.toFile(), ObjectNode.class).without("timestamp");
    }
  }
}
