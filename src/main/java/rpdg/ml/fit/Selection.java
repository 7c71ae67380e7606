package rpdg.ml.fit;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import rpdg.linear.folds.FoldError;

/** How held-out errors choose a penalty. They come in a list, the strongest penalty first. */
public enum Selection {
  /** The least error; of equals, the stronger penalty. */
  BEST,

  /** The strongest penalty within one standard error of the least error. */
  ONE_SE;

  /** What users choose it by. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The index of the chosen penalty. */
  public int among(List<FoldError> errors) {
    int best =
        IntStream.range(0, errors.size())
            .boxed()
            .min(Comparator.comparingDouble(i -> errors.get(i).error()))
            .orElseThrow();
    double limit = errors.get(best).error() + (this == ONE_SE ? errors.get(best).stdError() : 0);
    return IntStream.range(0, best)
        .filter(i -> errors.get(i).error() <= limit)
        .findFirst()
        .orElse(best);
  }
}
