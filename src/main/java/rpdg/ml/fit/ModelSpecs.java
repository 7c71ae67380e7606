package rpdg.ml.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.data.DataSummary;
import rpdg.linear.LinearFit;
import rpdg.linear.model.ModelSpec;
import rpdg.ml.param.LinearParams;
import rpdg.option.ModelEntries;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.PenaltyForm;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.problem.penalty.PenaltyType;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;
import rpdg.solver.StopReason;

/** The problem that an estimator's Params describe, checked against the data's shape. */
final class ModelSpecs {
  private final int width;
  private final ObjectiveSpec objective;
  private final boolean intercept;
  private final double l1Share;
  private final PenaltySpec.Scaling scaling;
  private final double @Nullable [] factors;
  private final PenaltyForm form;
  private final List<ParameterBlock> blocks;
  private final Bounds bounds;
  private final @Nullable Coefficients initial;
  private final @Nullable Coefficients prior;

  /** Takes all the rows or a fold's, and the number of classes that their label declares, or 0. */
  ModelSpecs(
      LinearParams<?> params,
      ModelFactory<?> factory,
      DataSummary rows,
      int classes,
      StructType schema,
      NamedParams named) {
    width = rows.width();
    intercept = params.getFitIntercept();
    boolean plain =
        column(params, params.offsetCol()) == null
            && !BoundSpecs.anyIn(params)
            && !params.getShrinkToInitialModel();
    objective =
        factory.objective(
            new ModelFactory.ObjectiveInputs(rows, classes, intercept, plain, named.naming()));
    l1Share = params.getElasticNetParam();
    scaling = params.getStandardization() ? objective.scaling() : PenaltySpec.Scaling.NONE;
    // MLlib finds a null deviance by fitting with the same Params and no features.
    boolean any = width > 0;
    factors = any ? factors(params, named, width) : null;
    form = any ? form(params, width) : PenaltyForm.ELASTIC_NET;
    Bounds stated =
        factory.narrow(
            any ? BoundSpecs.of(params, named, width) : Bounds.NONE, objective.outputs(), width);
    int[] baselines = any ? named.withBaselines(params.getBaselines()) : new int[0];
    BoundSpecs.requireFeatures(params.baselines(), baselines, width);
    blocks = any ? params.blocks() : List.of();
    bounds = BoundSpecs.shaped(blocks, stated, objective.outputs()).zeroAt(baselines);
    BoundSpecs.requireNotEmpty(bounds, objective.outputs(), width, named.naming());
    initial = any ? initial(params, objective.outputs(), width, schema) : null;
    prior = params.getShrinkToInitialModel() ? initial : null;
  }

  /** The problem at one strength of penalty, started from {@code start} or the initial model. */
  ModelSpec at(double regParam, @Nullable Coefficients start) {
    double l2 = regParam * (1 - l1Share) / objective.l2Divisor();
    PenaltySpec penalty =
        new PenaltySpec(regParam * l1Share, l2, scaling, factors, prior, form, blocks);
    return new ModelSpec(
        objective.family(), intercept, penalty, bounds, start == null ? initial : start);
  }

  /** The solution at every penalty, where a constant label leaves nothing to fit. */
  Optional<LinearFit> exactFit() {
    double[] intercepts = objective.intercepts();
    if (intercepts == null) {
      return Optional.empty();
    }
    Coefficients none =
        new Coefficients(width, new int[0], new double[intercepts.length][0], intercepts, 1);
    Outcome outcome =
        new Outcome(StopReason.EXACT_FIT, List.of(new Progress(0, 0, 0, 0, 0, 0, 0)), false);
    return Optional.of(new LinearFit(none, outcome, List.of()));
  }

  ObjectiveSpec objective() {
    return objective;
  }

  /** As in MLlib, an empty name means no column. */
  static @Nullable String column(LinearParams<?> params, Param<String> param) {
    return params.isDefined(param) && !params.getOrDefault(param).isEmpty()
        ? params.getOrDefault(param)
        : null;
  }

  /** Tells one initial model from another, for a checkpoint. */
  String startName() {
    if (initial == null) {
      return "none";
    }
    Object[] parts = {initial.columns(), initial.values(), initial.intercepts(), initial.scale()};
    return "a model with the hash " + Integer.toHexString(Arrays.deepHashCode(parts));
  }

  double l1Share() {
    return l1Share;
  }

  /** Whether every penalised coefficient is as near 0 as its bounds allow. */
  static boolean zeroed(ModelSpec spec, Coefficients model) {
    Bounds box = spec.bounds();
    for (int output = 0; output < model.outputs(); output++) {
      for (int column : model.columns()) {
        double nearest =
            Math.max(box.lower().get(output, column), Math.min(0, box.upper().get(output, column)));
        if (spec.penalty().factor(column) > 0 && model.get(output, column) != nearest) {
          return false;
        }
      }
    }
    return true;
  }

  private static PenaltyForm form(LinearParams<?> params, int width) {
    if (!params.isSet(params.featureGroups())) {
      return PenaltyForm.ELASTIC_NET;
    }
    requireLength(params.featureGroups(), params.getFeatureGroups().length, width, "feature");
    return PenaltyType.named(params.value(ModelEntries.PENALTY))
        .form()
        .apply(params.getFeatureGroups());
  }

  private static double @Nullable [] factors(LinearParams<?> params, NamedParams named, int width) {
    boolean listed = params.isSet(params.penaltyFactors());
    if (!listed && params.getNamedPenaltyFactors().length == 0) {
      return null;
    }
    double[] given =
        listed ? params.getPenaltyFactors() : DoubleStream.generate(() -> 1).limit(width).toArray();
    requireLength(params.penaltyFactors(), given.length, width, "feature");
    double[] factors = named.factors().over(given, named.naming());
    for (int feature = 0; feature < width; feature++) {
      if (!(factors[feature] >= 0 && Double.isFinite(factors[feature]))) {
        throw new BadInputException(
            "The penalty factor of feature "
                + named.naming().mention(feature)
                + " must be finite and 0 or more, not "
                + factors[feature]);
      }
    }
    return factors;
  }

  private static @Nullable Coefficients initial(
      LinearParams<?> params, int outputs, int width, StructType schema) {
    if (!params.isSet(params.initialCoefficients())) {
      if (params.getShrinkToInitialModel() || params.isSet(params.initialIntercepts())) {
        throw new BadInputException(
            "shrinkToInitialModel and initialIntercepts need an initial model, and none is set");
      }
      return null;
    }
    Matrix matrix = params.getInitialCoefficients();
    boolean named =
        params.getInitialFeatureNames().length > 0
            && NamedStart.features(schema, params.getFeaturesCol()).length == width;
    requireShape(params.initialCoefficients(), matrix, outputs, named ? matrix.numCols() : width);
    double[] intercepts = new double[outputs];
    if (params.isSet(params.initialIntercepts()) && params.getFitIntercept()) {
      double[] given = params.getInitialIntercepts();
      requireLength(params.initialIntercepts(), given.length, outputs, "intercept");
      // A model of one class alone has an infinite intercept, which is no place to start.
      Arrays.setAll(intercepts, output -> Double.isInfinite(given[output]) ? 0 : given[output]);
    }
    Coefficients initial = StockModels.coefficients(matrix, intercepts, params.getInitialScale());
    if (!Arrays.stream(initial.values()).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)
        || Arrays.stream(intercepts).anyMatch(Double::isNaN)) {
      throw new BadInputException("The initial model holds NaN or an infinite coefficient");
    }
    return NamedStart.matched(initial, params, schema);
  }

  static void requireShape(Param<?> param, Matrix matrix, int outputs, int width) {
    if (matrix.numRows() != outputs || matrix.numCols() != width) {
      throw new BadInputException(
          String.format(
              "%s is %s x %s, but the model's coefficients are %s x %s (classes x features)",
              param.name(), matrix.numRows(), matrix.numCols(), outputs, width));
    }
  }

  static void requireLength(Param<?> param, int length, int expected, String each) {
    if (length != expected) {
      throw new BadInputException(
          String.format(
              "%s has %s values, but needs %s: one for each %s",
              param.name(), length, expected, each));
    }
  }
}
