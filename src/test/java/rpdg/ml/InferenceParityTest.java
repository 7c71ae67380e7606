package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.ml.Inference.Estimate;
import rpdg.testing.LocalSpark;

/** Every family against R's glm, MASS and sandwich. The script inference/expected.R ran them. */
class InferenceParityTest {
  /** The intercept, x, income, and the groups b, c and d. Group a is feature 2, the baseline. */
  private static final int[] AS_IN_R = {6, 0, 1, 3, 4, 5};

  private static final List<String> KINDS = List.of("model", "robust", "clustered");

  /** A model that R fitted, and R's figures by name. */
  record RFit(String model, String label, String weight, Map<String, double[]> figures) {
    double[] get(String quantity) {
      return Objects.requireNonNull(figures.get(quantity));
    }

    @Override
    public String toString() {
      return model + " " + label + " " + weight;
    }
  }

  static List<RFit> fits() throws IOException {
    Map<List<String>, RFit> fits = new LinkedHashMap<>();
    for (String[] line : table("expected.csv")) {
      fits.computeIfAbsent(
              List.of(line[0], line[1], line[2]),
              key -> new RFit(line[0], line[1], line[2], new HashMap<>()))
          .figures
          .put(
              line[3],
              Arrays.stream(line[4].split(" ")).mapToDouble(Double::parseDouble).toArray());
    }
    return List.copyOf(fits.values());
  }

  @ParameterizedTest
  @MethodSource("fits")
  void agreesWithR(RFit expected) throws IOException {
    Dataset<Row> data = rows(expected);
    for (String kind : KINDS) {
      var estimator =
          estimator(expected.model.split(" ", -1))
              .setOffsetCol("offset")
              .setBaselines(new int[] {2});
      estimator.setWeightCol(expected.weight.isEmpty() ? "" : "weight");
      estimator.setStandardErrors(kind.equals("model") ? "model" : "robust");
      estimator.setClusterCol(kind.equals("clustered") ? "firm" : "");
      var summary = FitSummary.of(Fits.converged(estimator.fit(data)));
      Inference found = summary.inference().orElseThrow();

      assertThat(found.kind()).isEqualTo(kind);
      agree(each(found, Estimate::coefficient), expected.get("coefficient"));
      agree(each(found, Estimate::stdError), expected.get(kind));
      agree(
          new double[] {found.jointTest(2, 3, 4, 5).statistic()},
          expected.get("wald")[KINDS.indexOf(kind)]);
      double[] measures = {
        found.dispersion(), found.deviance(), found.logLikelihood(), found.aic(), found.bic()
      };
      agree(measures, expected.get("fit"));
      if (kind.equals("model")) {
        assertThat(each(found, Estimate::pValue))
            .containsExactly(expected.get("pValue"), within(1e-6));
      }
    }
  }

  /** To a millionth of each value. */
  private static void agree(double[] found, double... expected) {
    assertThat(found).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      // R has no likelihood for the Tweedie families between 1 and 2, and neither do we.
      if (Double.isNaN(expected[i])) {
        assertThat(found[i]).isNaN();
      } else {
        assertThat(found[i]).isCloseTo(expected[i], within(1e-6 * Math.abs(expected[i])));
      }
    }
  }

  private static double[] each(Inference inference, ToDoubleFunction<Estimate> figure) {
    return IntStream.of(AS_IN_R).mapToObj(inference::estimate).mapToDouble(figure).toArray();
  }

  private static RpdgGeneralizedLinearRegression estimator(String[] words) {
    var estimator = new RpdgGeneralizedLinearRegression().setFamily(words[0]);
    if (words[0].equals("negative-binomial")) {
      return words[1].equals("given") ? estimator.setTheta(3) : estimator;
    }
    return words[0].equals("tweedie")
        ? estimator
            .setVariancePower(Double.parseDouble(words[1]))
            .setLinkPower(Double.parseDouble(words[2]))
        : estimator.setLink(words[1]);
  }

  private static Dataset<Row> rows(RFit fit) throws IOException {
    List<String> names =
        List.of(
            "x,income,group,firm,weight,trials,offset,amount,count,cost,binary,successes"
                .split(","));
    List<Row> rows = new ArrayList<>();
    for (String[] cells : table("rows.csv")) {
      ToDoubleFunction<String> number = name -> Double.parseDouble(cells[names.indexOf(name)]);
      double[] x = {number.applyAsDouble("x"), number.applyAsDouble("income"), 0, 0, 0, 0};
      x[2 + cells[2].charAt(0) - 'a'] = 1;
      double label =
          fit.label.equals("share")
              ? number.applyAsDouble("successes") / number.applyAsDouble("trials")
              : number.applyAsDouble(fit.label);
      double weight = fit.weight.isEmpty() ? 1 : number.applyAsDouble(fit.weight);
      rows.add(
          RowFactory.create(
              Vectors.dense(x), label, weight, number.applyAsDouble("offset"), cells[3]));
    }
    return LocalSpark.session()
        .createDataFrame(
            Sample.parallelize(rows, 2), Sample.SCHEMA.add("firm", DataTypes.StringType));
  }

  private static List<String[]> table(String name) throws IOException {
    var file = Resources.getResource(InferenceParityTest.class, "inference/" + name);
    return Resources.readLines(file, StandardCharsets.UTF_8).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .toList();
  }
}
