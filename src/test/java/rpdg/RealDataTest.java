package rpdg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.ml.FitSummary;
import rpdg.ml.RpdgLinearSVC;
import rpdg.ml.RpdgLogisticRegression;
import rpdg.testing.LocalSpark;
import rpdg.testing.PublicData;
import rpdg.testing.RealData;

/**
 * Default fits of public data sets reach the optima of independent solvers, in at most about 1.5
 * times the passes that they need. tests-data/public_optima.py computes the optima of hinge, the
 * w8a lasso and the 20 classes. The others are the best objectives known from other solvers.
 */
class RealDataTest {
  /** The share by which the optima below may be off. */
  private static final double REFERENCE_ERROR = 1e-7;

  private static Dataset<Row> load(String data) {
    Path file = RealData.file(data + ".libsvm.gz");
    if (!data.startsWith("fashion")) {
      return PublicData.libsvm(LocalSpark.session(), file);
    }
    assumeTrue(Files.isDirectory(PublicData.FASHION), "install dataset-fashion-mnist");
    return PublicData.fashion(LocalSpark.session(), data.endsWith("10"));
  }

  @ParameterizedTest
  @CsvSource({
    "a9a,           1e-5, 0, true,  0.3226335516, 17",
    "a9a,           1e-4, 1, true,  0.3236185962, 17",
    "w8a,           1e-5, 0, true,  0.04365428,   33",
    "w8a,           1e-4, 1, true,  0.0469194387, 30",
    "20news-binary, 1e-5, 0, false, 0.1135857388, 5",
    "20news,        1e-5, 0, false, 0.3752687995, 6",
    "fashion,       1e-4, 0, true,  0.1710794370, 27",
    "fashion,       1e-4, 1, true,  0.1756964034, 30",
    "fashion-10,    1e-3, 0, true,  0.3709934,    76"
  })
  void logistic(
      String data,
      double regParam,
      double l1Share,
      boolean standardize,
      double optimum,
      int passes) {
    Model<?> model =
        new RpdgLogisticRegression()
            .setRegParam(regParam)
            .setElasticNetParam(l1Share)
            .setStandardization(standardize)
            .fit(load(data));

    assertReaches(FitSummary.of(model), optimum, 1e-6, passes);
  }

  @ParameterizedTest
  @CsvSource({"a9a, true, 0.3508560679, 74", "20news-binary, false, 0.12675186, 29"})
  void hinge(String data, boolean standardize, double optimum, int passes) {
    Model<?> model =
        new RpdgLinearSVC().setRegParam(1e-4).setStandardization(standardize).fit(load(data));

    assertReaches(FitSummary.of(model), optimum, 1e-4, passes);
  }

  private static void assertReaches(FitSummary fit, double optimum, double tolerance, int passes) {
    double error = REFERENCE_ERROR * optimum;
    assertThat(fit.stopReason()).isEqualTo("gap");
    assertThat(fit.objective()).isBetween(optimum - error, optimum * (1 + tolerance) + error);
    assertThat(fit.objective() - fit.gap().orElseThrow()).isLessThanOrEqualTo(optimum + error);
    assertThat(fit.passes()).isLessThanOrEqualTo(passes);
  }
}
