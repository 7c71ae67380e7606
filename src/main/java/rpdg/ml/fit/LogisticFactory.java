package rpdg.ml.fit;

import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.ml.classification.BinaryLogisticRegressionTrainingSummaryImpl;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.classification.LogisticRegressionSummary;
import org.apache.spark.ml.classification.LogisticRegressionTrainingSummaryImpl;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.Naming;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;

/** Binomial and multinomial logistic regression, as MLlib's Params describe them. */
public record LogisticFactory(LogisticRegression params)
    implements ModelFactory<LogisticRegressionModel> {
  @Override
  public Family family() {
    return Family.of(new Logistic());
  }

  @Override
  public Labels labels() {
    return isFamily("binomial") ? Labels.BINARY : Labels.CLASSES;
  }

  @Override
  public boolean boundsIntercept() {
    return params.isSet(params.lowerBoundsOnIntercepts())
        || params.isSet(params.upperBoundsOnIntercepts());
  }

  @Override
  public ObjectiveSpec objective(ObjectiveInputs inputs) {
    int classes = classes(inputs);
    boolean multinomial = isFamily("multinomial") || classes > 2;
    Family family = multinomial && classes > 1 ? Family.multinomial(classes) : family();
    ObjectiveSpec objective = ObjectiveSpec.classifier(family, classes, multinomial);
    if (!inputs.constantLabel()) {
      return multinomial ? warnOfAbsentClasses(objective, inputs) : objective;
    }
    int only = (int) inputs.data().labelMax();
    String fact = inputs.oneClass();
    boolean free =
        inputs.intercept() && inputs.plain() && !params.usingBoundConstrainedOptimization();
    if (!free) {
      ObjectiveSpec warned = objective.warning(fact + ", so there is nothing to tell apart.");
      return multinomial && classes == 1 ? warned.solvedBy(new double[1]) : warned;
    }
    double[] intercepts = new double[objective.outputs()];
    intercepts[multinomial ? only : 0] =
        multinomial || only == 1 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    return objective
        .solvedBy(intercepts)
        .warning(fact + ", so the coefficients are 0 and the intercept is infinite.");
  }

  private static ObjectiveSpec warnOfAbsentClasses(
      ObjectiveSpec objective, ObjectiveInputs inputs) {
    double[] weights = inputs.data().classWeights();
    int[] absent =
        IntStream.range(0, objective.classes())
            .filter(k -> k >= weights.length || weights[k] == 0)
            .toArray();
    if (absent.length == 0) {
      return objective;
    }
    String others = absent.length == 1 ? "" : ", nor " + (absent.length - 1) + " others";
    String first = inputs.naming().label(absent[0]);
    return objective.warning(
        "No row has the label "
            + first
            + others
            + ", though the model has "
            + objective.classes()
            + (first.equals(Naming.NONE.label(absent[0]))
                ? " classes, numbered from 0."
                : " classes."));
  }

  private int classes(ObjectiveInputs inputs) {
    int seen = (int) inputs.data().labelMax() + 1;
    int classes = inputs.declaredClasses() > 0 ? inputs.declaredClasses() : seen;
    String label = "The column " + params.getLabelCol();
    if (seen > classes) {
      throw new BadInputException(
          label
              + " holds the label "
              + (seen - 1)
              + ", but its metadata lists "
              + classes
              + " classes");
    }
    if (classes > 2 && isFamily("binomial")) {
      throw new BadInputException(
          label + " has " + classes + " classes, but the binomial family takes 2");
    }
    if (params.isSet(params.thresholds()) && params.getThresholds().length != classes) {
      throw new BadInputException(
          label
              + " has "
              + classes
              + " classes, but there are "
              + params.getThresholds().length
              + " thresholds");
    }
    return classes;
  }

  private boolean isFamily(String name) {
    return params.getFamily().equalsIgnoreCase(name);
  }

  @Override
  public Bounds narrow(Bounds bounds, int outputs, int width) {
    if (!params.usingBoundConstrainedOptimization()) {
      return bounds;
    }
    Bounds.Side lower =
        narrow(bounds.lower(), params.lowerBoundsOnCoefficients(), Math::max, outputs, width);
    Bounds.Side upper =
        narrow(bounds.upper(), params.upperBoundsOnCoefficients(), Math::min, outputs, width);
    return new Bounds(
        withIntercepts(lower, params.lowerBoundsOnIntercepts(), outputs),
        withIntercepts(upper, params.upperBoundsOnIntercepts(), outputs));
  }

  private Bounds.Side narrow(
      Bounds.Side side, Param<Matrix> param, DoubleBinaryOperator tighter, int outputs, int width) {
    if (!params.isSet(param)) {
      return side;
    }
    Matrix matrix = params.getOrDefault(param);
    ModelSpecs.requireShape(param, matrix, outputs, width);
    BoundSpecs.Bound both = (k, j) -> tighter.applyAsDouble(side.get(k, j), matrix.apply(k, j));
    return BoundSpecs.replaced(side, IntStream.range(0, width).toArray(), outputs, both);
  }

  private Bounds.Side withIntercepts(Bounds.Side side, Param<Vector> param, int outputs) {
    if (!params.isSet(param)) {
      return side;
    }

    double[] intercepts = params.getOrDefault(param).toArray();
    ModelSpecs.requireLength(param, intercepts.length, outputs, "intercept");
    return new Bounds.Side(side.others(), side.columns(), side.values(), intercepts);
  }

  @Override
  public LogisticRegressionModel model(
      String uid, Coefficients coefficients, ObjectiveSpec objective) {
    return new LogisticRegressionModel(
        uid,
        StockModels.matrix(coefficients),
        Vectors.dense(coefficients.intercepts().clone()),
        objective.classes(),
        objective.multinomial());
  }

  @Override
  public Object summary(LogisticRegressionModel model, SummaryInputs training) {
    LogisticRegressionSummary scored = model.evaluate(training.data());
    return model.numClasses() <= 2
        ? new BinaryLogisticRegressionTrainingSummaryImpl(
            scored.predictions(),
            scored.probabilityCol(),
            scored.predictionCol(),
            scored.labelCol(),
            scored.featuresCol(),
            scored.weightCol(),
            training.history())
        : new LogisticRegressionTrainingSummaryImpl(
            scored.predictions(),
            scored.probabilityCol(),
            scored.predictionCol(),
            scored.labelCol(),
            scored.featuresCol(),
            scored.weightCol(),
            training.history());
  }
}
