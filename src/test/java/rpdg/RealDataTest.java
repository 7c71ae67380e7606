package rpdg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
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

/** Default fits of public data sets reach the best objectives that other solvers have found. */
class RealDataTest {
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
    "a9a,           1e-5, 0, true,  0.3226335516, 40",
    "a9a,           1e-4, 1, true,  0.3236185962, 150",
    "w8a,           1e-5, 0, true,  0.04365428,   150",
    "w8a,           1e-4, 1, true,  0.04893149,   150",
    "20news-binary, 1e-5, 0, false, 0.1135857388, 150",
    "fashion,       1e-4, 0, true,  0.1710794370, 150",
    "fashion,       1e-4, 1, true,  0.1756964034, 150",
    "fashion-10,    1e-3, 0, true,  0.3709934,    120",
    // No outside figure is known, so the bound is that of guessing among 20 classes.
    "20news,        1e-5, 0, false, 2.9957,       150"
  })
  void logistic(
      String data, double regParam, double l1Share, boolean standardize, double best, int passes) {
    FitSummary fit =
        FitSummary.of(
            new RpdgLogisticRegression()
                .setRegParam(regParam)
                .setElasticNetParam(l1Share)
                .setStandardization(standardize)
                .fit(load(data)));

    assertThat(fit.stopReason()).isEqualTo("gap");
    assertThat(fit.objective()).isLessThanOrEqualTo(best * (1 + 1e-6));
    assertThat(fit.passes()).isLessThanOrEqualTo(passes);
    assertThat(fit.trace().get(fit.trace().size() - 1).sampledSteps()).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"a9a, true, 0.3508612", "20news-binary, false, 0.1276625"})
  void hinge(String data, boolean standardize, double best) {
    FitSummary fit =
        FitSummary.of(
            new RpdgLinearSVC().setRegParam(1e-4).setStandardization(standardize).fit(load(data)));

    assertThat(fit.stopReason()).isEqualTo("gap");
    assertThat(fit.objective()).isLessThanOrEqualTo(best * (1 + 1e-4));
  }
}
