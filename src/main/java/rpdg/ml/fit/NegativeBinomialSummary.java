package rpdg.ml.fit;

import java.util.Locale;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionTrainingSummary;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import rpdg.problem.glm.Distribution;
import rpdg.problem.loss.Estimable;

/**
 * MLlib's summary of a Poisson model, with the negative binomial's figures wherever the two differ.
 * They are those of R's {@code glm.nb}.
 */
final class NegativeBinomialSummary extends GeneralizedLinearRegressionTrainingSummary {
  private static final long serialVersionUID = 1;

  private final Estimable loss;
  private final Distribution distribution;
  private final transient Estimator<GeneralizedLinearRegressionModel> estimator;

  NegativeBinomialSummary(
      NegativeBinomialModel model, Dataset<?> data, double[] inverseDiagonal, int stages) {
    super(data, model, inverseDiagonal, stages, "rpdg");
    this.loss = model.loss;
    this.distribution = loss.glm().orElseThrow().distribution();
    this.estimator = model.parent();
  }

  @Override
  public double deviance() {
    return sum(predictions(), deviances(distribution));
  }

  /** That of the intercept and the offset alone, at this model's theta. */
  @Override
  public double nullDeviance() {
    String none = "features_" + model().uid();
    UDF0<Vector> empty = () -> Vectors.zeros(0);
    Dataset<Row> rows =
        predictions()
            .drop(predictionCol())
            .withColumn(none, functions.udf(empty, SQLDataTypes.VectorType()).apply());
    ParamMap params =
        model()
            .extractParamMap()
            .put(estimator.getParam("featuresCol"), none)
            .put(estimator.getParam("linkPredictionCol"), "")
            .put(estimator.getParam("theta"), loss.parameter());
    return sum(estimator.fit(rows, params).transform(rows), deviances(distribution));
  }

  /** A theta that was estimated counts as a parameter. */
  @Override
  public double aic() {
    double logLikelihood = sum(predictions(), logLikelihoods(distribution));
    return 2 * ((double) rank() + (loss.estimated() ? 1 : 0) - logLikelihood);
  }

  @Override
  public Dataset<Row> devianceResiduals() {
    return residuals("deviance");
  }

  @Override
  public Dataset<Row> pearsonResiduals() {
    return residuals("pearson");
  }

  @Override
  public Dataset<Row> residuals(String type) {
    String kind = type.toLowerCase(Locale.ROOT);
    if (!kind.equals("deviance") && !kind.equals("pearson")) {
      return super.residuals(type);
    }
    Column squares =
        byRow(kind.equals("pearson") ? pearsonSquares(distribution) : deviances(distribution));
    Column sign = functions.signum(label().minus(new Column(predictionCol())));
    return predictions().select(sign.multiply(functions.sqrt(squares)).as(kind + "Residuals"));
  }

  /** A function of a row's label, mean and weight. */
  private interface RowFigure extends UDF3<Double, Double, Double, Double> {}

  private static RowFigure deviances(Distribution of) {
    return (label, mean, weight) -> weight * Math.max(0, of.deviance(label, mean));
  }

  private static RowFigure pearsonSquares(Distribution of) {
    return (label, mean, weight) -> weight * Math.pow(label - mean, 2) / of.variance(mean);
  }

  private static RowFigure logLikelihoods(Distribution of) {
    return (label, mean, weight) -> of.logLikelihood(label, mean, weight, 1);
  }

  private double sum(Dataset<Row> rows, RowFigure figure) {
    return rows.agg(functions.sum(byRow(figure))).first().getDouble(0);
  }

  /** As in the fit, a row of weight 0 counts for nothing, whatever else it holds. */
  private Column byRow(RowFigure figure) {
    boolean weighted = model().isSet(model().weightCol()) && !model().getWeightCol().isEmpty();
    Column weight =
        weighted
            ? new Column(model().getWeightCol()).cast(DataTypes.DoubleType)
            : functions.lit(1.0);
    Column value =
        functions
            .udf(figure, DataTypes.DoubleType)
            .apply(label(), new Column(predictionCol()), weight);
    return functions.when(weight.gt(0), value).otherwise(0);
  }

  private Column label() {
    return new Column(model().getLabelCol()).cast(DataTypes.DoubleType);
  }
}
