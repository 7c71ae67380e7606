package rpdg.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.bench.Harness.Timed;
import rpdg.ml.FitSummary;
import rpdg.ml.Inference;
import rpdg.ml.RpdgGeneralizedLinearRegression;
import rpdg.testing.PublicData;

/** A Poisson fit of the claims with standard errors: ours, glum's and MLlib's. */
public final class ErrorSpeed {
  private static final int REPEATS = 5;

  /** The first feature's figures, which show that all fit the same model. */
  private record Slope(double coefficient, double error) {}

  private ErrorSpeed() {}

  public static void main(String[] none) throws IOException {
    Path file = DataSets.file("motor-claims.csv.gz");
    try (SparkSession spark = Harness.spark()) {
      Dataset<Row> data =
          MotorClaims.lessBaselines(spark, file).repartition(PublicData.PARTITIONS).cache();
      data.count();
      Harness.warmUp(10, () -> ours(data));
      Timed<Slope> ours = Harness.settled(REPEATS, Double.MAX_VALUE, () -> ours(data));
      Harness.printHeader("Fit", "Seconds", "Over ours", "Slope of VehPower", "Its error");
      print("Ours, robust", ours, ours);
      print("glum, robust", glum(file), ours);
      print(
          "MLlib, with its summary", Harness.settled(3, Double.MAX_VALUE, () -> mllib(data)), ours);
    }
  }

  private static Slope ours(Dataset<Row> data) {
    var estimator =
        new RpdgGeneralizedLinearRegression().setFamily("poisson").setOffsetCol("offset");
    Inference.Estimate first =
        FitSummary.of(estimator.setStandardErrors("robust").fit(data))
            .inference()
            .orElseThrow()
            .estimate(0);
    return new Slope(first.coefficient(), first.stdError());
  }

  /** Asks the summary for what our fit gives too. Its errors are the model's. */
  private static Slope mllib(Dataset<Row> data) {
    var model =
        new GeneralizedLinearRegression().setFamily("poisson").setOffsetCol("offset").fit(data);
    model.summary().deviance();
    model.summary().aic();
    return new Slope(model.coefficients().apply(0), model.summary().coefficientStandardErrors()[0]);
  }

  private static Timed<Slope> glum(Path file) throws IOException {
    try (ChildProcess python = ChildProcess.python("glum_errors.py")) {
      JsonNode answer = python.ask(Map.of("file", file.toString(), "repeats", REPEATS));
      return new Timed<>(
          new Slope(answer.get("coefficient").asDouble(), answer.get("error").asDouble()),
          answer.get("seconds").asDouble());
    }
  }

  private static void print(String name, Timed<Slope> fit, Timed<Slope> ours) {
    Harness.printRow(
        name,
        fit.seconds(),
        fit.seconds() / ours.seconds(),
        String.format(Locale.ROOT, "%.9f", fit.result().coefficient),
        String.format(Locale.ROOT, "%.9f", fit.result().error));
  }
}
