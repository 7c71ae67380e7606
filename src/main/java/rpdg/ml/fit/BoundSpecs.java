package rpdg.ml.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.Param;
import rpdg.ml.param.BoundParams;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;
import rpdg.problem.Naming;
import rpdg.problem.penalty.ParameterBlock;

/** Reads and checks the bounds in an estimator's Params. */
final class BoundSpecs {
  /** A bound on one coefficient. */
  interface Bound {
    double of(int output, int column);
  }

  private BoundSpecs() {}

  static boolean anyIn(BoundParams<?> params) {
    return params.getLowerBound() > Double.NEGATIVE_INFINITY
        || params.getUpperBound() < Double.POSITIVE_INFINITY
        || params.getLowerBoundFeatures().length + params.getLowerBoundValues().length > 0
        || params.getUpperBoundFeatures().length + params.getUpperBoundValues().length > 0
        || params.getNamedLowerBounds().length + params.getNamedUpperBounds().length > 0;
  }

  static Bounds of(BoundParams<?> params, NamedParams named, int width) {
    if (!anyIn(params)) {
      return Bounds.NONE;
    }
    return new Bounds(
        side(
            params,
            params.getLowerBound(),
            params.lowerBoundFeatures(),
            params.lowerBoundValues(),
            named.lower(),
            named.naming(),
            width),
        side(
            params,
            params.getUpperBound(),
            params.upperBoundFeatures(),
            params.upperBoundValues(),
            named.upper(),
            named.naming(),
            width));
  }

  private static Bounds.Side side(
      BoundParams<?> params,
      double general,
      IntArrayParam listed,
      DoubleArrayParam bounds,
      PerFeature named,
      Naming naming,
      int width) {
    int[] features = params.getOrDefault(listed);
    double[] values = params.getOrDefault(bounds);
    ModelSpecs.requireLength(bounds, values.length, features.length, "of " + listed.name());
    requireFeatures(listed, features, width);
    Map<Integer, Double> own = new HashMap<>();
    for (int i = 0; i < features.length; i++) {
      if (own.put(features[i], values[i]) != null) {
        throw new BadInputException(
            listed.name() + " lists feature " + naming.mention(features[i]) + " twice");
      }
    }
    own.putAll(named.resolve(naming));
    double others = named.others().orElse(general);
    int[] all = own.keySet().stream().mapToInt(j -> j).filter(j -> j < width).toArray();
    return replaced(Bounds.Side.all(others), all, 1, (output, j) -> own.getOrDefault(j, others));
  }

  static void requireFeatures(Param<?> param, int[] features, int width) {
    for (int feature : features) {
      if (feature < 0 || feature >= width) {
        throw new BadInputException(
            "%s lists feature %s, but the features run from 0 to %s"
                .formatted(param.name(), feature, width - 1));
      }
    }
  }

  /** A side on which some features have another bound, with one row for all outputs or one each. */
  static Bounds.Side replaced(Bounds.Side side, int[] features, int rows, Bound bound) {
    BitSet replaced = new BitSet();
    Arrays.stream(features).forEach(replaced::set);
    BitSet listed = (BitSet) replaced.clone();
    Arrays.stream(side.columns()).forEach(listed::set);
    double[][] values = new double[rows][];
    Arrays.setAll(
        values,
        k ->
            listed.stream()
                .mapToDouble(j -> replaced.get(j) ? bound.of(k, j) : side.get(k, j))
                .toArray());
    return new Bounds.Side(side.others(), listed.stream().toArray(), values, side.intercepts());
  }

  /** A smooth's coefficients mean nothing one by one, so only its shape bounds them. */
  static Bounds shaped(List<ParameterBlock> blocks, Bounds others, int outputs) {
    Bounds bounds = others;
    for (ParameterBlock block : blocks) {
      if (block.sign() != 0 && outputs > 1) {
        throw new BadInputException(
            "%s cannot have a shape in a model of more than two classes, whose chances cannot all rise."
                .formatted(block.name()));
      }
      double least = block.sign() > 0 ? 0 : Double.NEGATIVE_INFINITY;
      double greatest = block.sign() < 0 ? 0 : Double.POSITIVE_INFINITY;
      bounds =
          new Bounds(over(bounds.lower(), block, least), over(bounds.upper(), block, greatest));
    }
    return bounds;
  }

  private static Bounds.Side over(Bounds.Side side, ParameterBlock block, double bound) {
    return side.others() == bound
        ? side
        : replaced(side, block.features(), side.values().length, (output, j) -> bound);
  }

  /** Refuses bounds that no finite model meets. */
  static void requireNotEmpty(Bounds bounds, int outputs, int width, Naming naming) {
    Bounds.Side lower = bounds.lower();
    Bounds.Side upper = bounds.upper();
    if (lower.columns().length < width && upper.columns().length < width) {
      requireOrdered(lower.others(), upper.others(), () -> "every coefficient");
    }
    for (int k = 0; k < outputs; k++) {
      int output = k;
      requireOrdered(
          bounds.lowerIntercept(k),
          bounds.upperIntercept(k),
          () -> outputs == 1 ? "the intercept" : "the intercept of class " + naming.label(output));
      for (int[] columns : new int[][] {lower.columns(), upper.columns()}) {
        for (int j : columns) {
          requireOrdered(lower.get(k, j), upper.get(k, j), () -> "feature " + naming.mention(j));
        }
      }
    }
  }

  private static void requireOrdered(double lower, double upper, Supplier<String> place) {
    if (!(lower <= upper && lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {

      throw new BadInputException(
          "No number lies between the lower bound %s and the upper bound %s of %s"
              .formatted(lower, upper, place.get()));
    }
  }
}
