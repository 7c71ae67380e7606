package rpdg.ml.fit;

import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.IntArrayParam;
import rpdg.ml.param.BoundParams;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;

/** Reads and checks the bounds in an estimator's Params. */
final class BoundSpecs {
  private BoundSpecs() {}

  static boolean anyIn(BoundParams<?> params) {
    return params.getLowerBound() > Double.NEGATIVE_INFINITY
        || params.getUpperBound() < Double.POSITIVE_INFINITY
        || params.getLowerBoundFeatures().length + params.getLowerBoundValues().length > 0
        || params.getUpperBoundFeatures().length + params.getUpperBoundValues().length > 0;
  }

  static Bounds of(BoundParams<?> params, int width) {
    if (!anyIn(params)) {
      return Bounds.NONE;
    }
    return new Bounds(
        side(
            params,
            params.getLowerBound(),
            params.lowerBoundFeatures(),
            params.lowerBoundValues(),
            width),
        side(
            params,
            params.getUpperBound(),
            params.upperBoundFeatures(),
            params.upperBoundValues(),
            width));
  }

  private static Bounds.Side side(
      BoundParams<?> params,
      double others,
      IntArrayParam listed,
      DoubleArrayParam bounds,
      int width) {
    int[] features = params.getOrDefault(listed);
    double[] values = params.getOrDefault(bounds);
    ModelSpecs.requireLength(bounds, values.length, features.length, "of " + listed.name());
    SortedMap<Integer, Double> sorted = new TreeMap<>();
    for (int i = 0; i < features.length; i++) {
      String place = listed.name() + " lists feature " + features[i];
      if (features[i] < 0 || features[i] >= width) {
        throw new BadInputException(place + ", but the features run from 0 to " + (width - 1));
      }
      if (sorted.put(features[i], values[i]) != null) {
        throw new BadInputException(place + " twice");
      }
    }
    return new Bounds.Side(
        others,
        sorted.keySet().stream().mapToInt(Integer::intValue).toArray(),
        new double[][] {sorted.values().stream().mapToDouble(Double::doubleValue).toArray()},
        new double[0]);
  }

  /** Refuses bounds that no finite model meets. */
  static void requireNotEmpty(Bounds bounds, int outputs, int width) {
    Bounds.Side lower = bounds.lower();
    Bounds.Side upper = bounds.upper();
    if (lower.columns().length < width && upper.columns().length < width) {
      requireOrdered(lower.others(), upper.others(), "every coefficient", -1);
    }
    for (int output = 0; output < outputs; output++) {
      requireOrdered(
          bounds.lowerIntercept(output), bounds.upperIntercept(output), "intercept", output);
      for (int[] columns : new int[][] {lower.columns(), upper.columns()}) {
        for (int column : columns) {
          requireOrdered(lower.get(output, column), upper.get(output, column), "feature", column);
        }
      }
    }
  }

  private static void requireOrdered(double lower, double upper, String what, int index) {
    if (!(lower <= upper && lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
      String place = index < 0 ? what : what + " " + index;
      throw new BadInputException(
          "No number lies between the lower bound "
              + lower
              + " and the upper bound "
              + upper
              + " of "
              + place);
    }
  }
}
