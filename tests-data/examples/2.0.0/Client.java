import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.ml.RpdgFormula;
import rpdg.ml.RpdgFormulaModel;
import rpdg.serving.Predictor;

/** A user's program with what release 2.0.0 added. The values are those of R and fixest. */
public final class Client {
  private Client() {}

  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> firms =
        spark
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv("tests-data/grunfeld.csv");
    pooled(firms, Path.of(args[0], "pooled"));

    RpdgFormulaModel panel = leastSquares("invest ~ value + capital | firm + year").fit(firms);
    near(panel.coefficients("capital")[0], 0.3514356942);
    near(panel.entities(spark).count(), 11 + 20);
  }

  private static RpdgFormula leastSquares(String formula) {
    return new RpdgFormula().setFormula(formula).setLoss("squared");
  }

  private static void pooled(Dataset<Row> firms, Path folder) throws IOException {
    leastSquares("invest ~ value + capital")
        .setParam("standardErrors", "model")
        .fit(firms)
        .save(folder.toString());
    RpdgFormulaModel model = RpdgFormulaModel.load(folder.toString());
    near(((Number) model.summary().get("rows")).doubleValue(), 220);
    near(model.file("inference.csv").orElseThrow().lines().count(), 4);

    Dataset<Row> firm = firms.limit(1).selectExpr("2000 AS value", "300 AS capital");
    near(model.predict(firm).first().getAs("prediction"), 258.9129097);
    near(model.predict(firm, 0.95).first().getAs("upper"), 274.5990595);
    near(
        model
            .explain(firm)
            .selectExpr("contribution_base + contribution_value + contribution_capital")
            .first()
            .getDouble(0),
        258.9129097);
    near(model.marginalEffects(firms).count(), 2);
    near(
        Predictor.load(folder).predict(Map.of("value", 2000, "capital", 300)).value(), 258.9129097);
  }

  private static void near(double found, double expected) {
    if (!(Math.abs(found - expected) <= 1e-6 * Math.abs(expected))) {
      throw new AssertionError(found + " for " + expected);
    }
  }
}
