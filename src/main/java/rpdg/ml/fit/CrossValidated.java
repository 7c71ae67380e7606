package rpdg.ml.fit;

import java.util.List;
import org.apache.spark.ml.Model;
import org.jspecify.annotations.Nullable;
import rpdg.linear.folds.FoldCurve;
import rpdg.linear.folds.FoldError;
import rpdg.linear.folds.FoldTrial;

/**
 * What a cross-validation found.
 *
 * @param path the fits of all rows, the strongest penalty first
 * @param errors those of the same penalties; if time ran out, the last fit has none
 * @param chosen the model's place in the path
 * @param trial the folds' results for that model; null if time ran out before there were any
 */
public record CrossValidated<M extends Model<M>>(
    FoldRequest request,
    int folds,
    List<Fitted<M>> path,
    List<FoldError> errors,
    int chosen,
    @Nullable FoldTrial trial,
    List<String> warnings) {

  public Fitted<M> model() {
    return path.get(chosen);
  }

  /** For one of the path's fits. The warnings are about the choice, so only the chosen has them. */
  public FoldCurve curve(Fitted<M> fitted) {
    return new FoldCurve(
        errors, chosen, fitted.regParam() == model().regParam() ? warnings : List.of());
  }
}
