package rpdg.linear.folds;

import java.util.List;

/**
 * What a fitted model keeps of a cross-validation.
 *
 * @param errors the strongest penalty first
 * @param chosen the place of the penalty that they chose
 */
public record FoldCurve(List<FoldError> errors, int chosen, List<String> warnings) {
  public static final FoldCurve NONE = new FoldCurve(List.of(), 0, List.of());
}
