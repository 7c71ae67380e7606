package rpdg.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.ml.FitSummary;
import rpdg.ml.RpdgFormula;
import rpdg.ml.RpdgGeneralizedLinearRegression;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.RpdgLinearSVC;
import rpdg.ml.RpdgLogisticRegression;
import rpdg.ml.RpdgRegression;
import rpdg.testing.LocalSpark;

/** Estimators that were saved unfitted. The optima are from tests-data/small_optima.py. */
class StoredEstimatorTest {
  private static final Path STORED = Fixtures.RELEASE.resolve("estimators");
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Before Spark 4, loading needs a session that has been started. */
  @BeforeAll
  static void startSpark() {
    LocalSpark.session();
  }

  @ParameterizedTest
  @CsvSource({
    "logistic, 0.5153054505",
    "linear,   1.6322630204",
    "svc,      0.6725273205",
    "glm,      0.6650158701",
    "quantile, 0.3967399390"
  })
  void loadsWithEveryParamAndFits(String name, double optimum) throws IOException {
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(new String[] {"a", "b", "c"})
            .setOutputCol("x")
            .transform(Fixtures.rows());

    Estimator<?> estimator = load(STORED.resolve(name));

    assertHasStoredParams(estimator, STORED.resolve(name));
    if (estimator instanceof RpdgLogisticRegression logistic) {
      // MLlib's own check refuses an L1 term beside its bounds on coefficients.
      logistic.setElasticNetParam(0);
    }
    double tolerance = (Double) estimator.getOrDefault(estimator.getParam("tol"));
    assertReaches(estimator.fit(rows), optimum, tolerance);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"logistic", "linear", "svc", "glm", "quantile", "logistic-folds", "glm-errors"})
  void loadsWithTheParamsOfRelease11(String name) throws IOException {
    Path stored = Fixtures.RELEASE_1_1.resolve("estimators").resolve(name);

    assertHasStoredParams(load(stored), stored);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "logistic",
        "linear",
        "svc",
        "glm",
        "quantile",
        "logistic-folds",
        "glm-errors",
        "formula"
      })
  void loadsWithTheParamsOfRelease2(String name) throws IOException {
    Path stored = Fixtures.RELEASE_2.resolve("estimators").resolve(name);
    assertHasStoredParams(load(stored), stored);
  }

  /** A folder's name begins with its kind. */
  private static Estimator<?> load(Path stored) {
    String path = stored.toString();
    return switch (stored.getFileName().toString().replaceFirst("-.*", "")) {
      case "logistic" -> RpdgLogisticRegression.load(path);
      case "linear" -> RpdgLinearRegression.load(path);
      case "svc" -> RpdgLinearSVC.load(path);
      case "glm" -> RpdgGeneralizedLinearRegression.load(path);
      case "formula" -> RpdgFormula.load(path);
      default -> RpdgRegression.load(path);
    };
  }

  @Test
  void aPipelineLoadsAndFits() throws IOException {
    Pipeline pipeline = Pipeline.load(STORED.resolve("pipeline").toString());

    Params lasso = pipeline.getStages()[1];
    assertHasStoredParams(lasso, STORED.resolve("pipeline/stages/1_" + lasso.uid()));
    assertReaches((Model<?>) pipeline.fit(Fixtures.rows()).stages()[1], 0.5046473225, 1e-6);
  }

  private static void assertHasStoredParams(Params loaded, Path folder) throws IOException {
    JsonNode metadata;
    try (Stream<Path> files = Files.list(folder.resolve("metadata"))) {
      Path text = files.filter(file -> file.toString().endsWith(".txt")).findAny().orElseThrow();
      metadata = JSON.readTree(text.toFile());
    }
    ObjectNode set = (ObjectNode) metadata.get("paramMap");
    ObjectNode all = ((ObjectNode) metadata.get("defaultParamMap")).setAll(set);
    assertThat(all.size()).isGreaterThan(20);
    for (Map.Entry<String, JsonNode> stored : all.properties()) {
      Param<Object> param = loaded.getParam(stored.getKey());
      assertThat(JSON.readTree(param.jsonEncode(loaded.getOrDefault(param))))
          .as(param.name())
          .isEqualTo(stored.getValue());
      assertThat(loaded.isSet(param)).as(param.name()).isEqualTo(set.has(param.name()));
    }
  }

  private static void assertReaches(Model<?> model, double optimum, double tolerance) {
    FitSummary fit = FitSummary.of(model);
    assertThat(fit.converged()).as("%s", fit).isTrue();
    assertThat(fit.objective()).isCloseTo(optimum, within(tolerance * optimum + 1e-9));
  }
}
