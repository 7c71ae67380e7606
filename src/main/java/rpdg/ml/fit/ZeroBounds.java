package rpdg.ml.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import rpdg.problem.Bounds;

/** Fixes coefficients at 0, which is how the solver learns of baselines and redundant features. */
final class ZeroBounds {
  private ZeroBounds() {}

  static Bounds at(int[] features, Bounds others) {
    if (features.length == 0) {
      return others;
    }
    BitSet zeros = new BitSet();
    Arrays.stream(features).forEach(zeros::set);
    return new Bounds(side(zeros, others.lower()), side(zeros, others.upper()));
  }

  private static Bounds.Side side(BitSet zeros, Bounds.Side side) {
    int[] columns =
        IntStream.concat(zeros.stream(), Arrays.stream(side.columns()))
            .distinct()
            .sorted()
            .toArray();
    double[][] values = new double[side.values().length][];
    Arrays.setAll(
        values,
        output ->
            Arrays.stream(columns)
                .mapToDouble(j -> zeros.get(j) ? 0 : side.get(output, j))
                .toArray());
    return new Bounds.Side(side.others(), columns, values, side.intercepts());
  }
}
