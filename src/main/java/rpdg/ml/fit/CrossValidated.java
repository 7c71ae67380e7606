package rpdg.ml.fit;

import java.util.List;
import org.apache.spark.ml.Model;

/**
 * What a cross-validation found.
 *
 * @param path the fits of all rows, the strongest penalty first
 * @param errors those of the same penalties; if time ran out, the last fit has none
 * @param chosen the model's place in the path
 */
public record CrossValidated<M extends Model<M>>(
    FoldRequest request,
    int folds,
    List<Fitted<M>> path,
    List<FoldError> errors,
    int chosen,
    List<String> warnings) {

  public Fitted<M> model() {
    return path.get(chosen);
  }
}
