package rpdg.job.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import rpdg.job.features.InputTest;
import rpdg.job.features.PreparedData;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Losses;

/** Models whose margin is their one feature, against values worked out by hand. */
class MetricsTest extends InputTest {

  private void assertMetrics(
      String loss, String rows, double[] slopes, Map<String, Double> expected) throws IOException {
    PreparedData data = read(csv("x,w,label\n" + rows), "--weight w --loss " + loss);
    double[][] values = new double[slopes.length][];
    Arrays.setAll(values, k -> new double[] {slopes[k]});
    TrainedModel model =
        new TrainedModel(
            Losses.named(loss).with(quantile -> 0.9),
            0,
            data.preparation(),
            new Coefficients(1, new int[] {0}, values, new double[slopes.length], 1));

    Map<String, @Nullable Object> found = Metrics.of(model, data.rows().repartition(2)).json();
    expected.forEach(
        (name, value) ->
            assertThat((Double) found.get(name)).as(name).isCloseTo(value, within(1e-12)));
  }

  private void assertMetrics(String loss, String rows, Map<String, Double> expected)
      throws IOException {
    assertMetrics(loss, rows, new double[] {1}, expected);
  }

  @Test
  void twoClasses() throws IOException {
    String rows = "-1,2,no\n1,1,no\n1,1,yes\n800,1,yes\n";
    double logLoss = (3 * Math.log1p(Math.exp(-1)) + Math.log1p(Math.E)) / 5;

    assertMetrics("logistic", rows, Map.of("logLoss", logLoss, "auc", 5.5 / 6, "accuracy", 0.8));
    assertMetrics("hinge", rows, Map.of("meanLoss", 0.4, "auc", 5.5 / 6, "accuracy", 0.8));
  }

  @Test
  void threeClasses() throws IOException {
    double total = Math.log(Math.exp(-1) + 1 + Math.E);

    assertMetrics(
        "logistic",
        "-1,1,a\n1,1,b\n1,1,c\n",
        new double[] {-1, 0, 1},
        Map.of("logLoss", total - 2.0 / 3, "accuracy", 2.0 / 3));
  }

  @Test
  void regression() throws IOException {
    String rows = "1,1,0\n2,2,4\n8,1,8\n";

    assertMetrics("squared", rows, Map.of("rmse", 1.5, "mae", 1.25, "r2", 1 - 9.0 / 32));
    assertMetrics("quantile", rows, Map.of("pinballLoss", (0.1 + 0.9 * 4) / 4));
  }

  @Test
  void deviance() throws IOException {
    assertMetrics(
        "poisson", "0,1,0\n0,1,3\n", Map.of("deviance", 1 + 3 * Math.log(3) - 2, "mae", 1.5));
    assertMetrics("gamma", "0,1,1\n0,1,3\n", Map.of("deviance", 2 - Math.log(3)));
  }

  @Test
  void theAreaStaysAccurateWhenScoresAreMerged() {
    // Evenly spread scores, the positives' half a range higher: the area is 7/8.
    int count = 3 * Auc.BINS / 2;
    Auc negatives = new Auc();
    Auc positives = new Auc();
    double shift = 0.5 / count;
    for (int i = 0; i < count; i++) {
      negatives.add((double) i / count - 0.7, false, 1);
      if (i % 3 == 0) {
        positives.add((double) i / count - 0.2 + shift, true, 1);
      }
    }
    assertThat(positives.value()).isNaN();
    positives.merge(negatives);

    assertThat(positives.value()).isCloseTo(0.875, within(2e-5));
  }
}
