package rpdg.ml;

import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import rpdg.Internal;
import rpdg.ml.compat.ParamFactory;
import rpdg.ml.fit.StockModels;
import rpdg.option.ColumnEntries;
import rpdg.problem.Coefficients;

/**
 * A model of MLlib's that adds a column to each row's margin wherever it predicts. An estimator
 * with an {@code offsetCol} returns one where MLlib's own class cannot take an offset. Its methods
 * that take one vector have no offset to add, and throw; call them on {@link #withoutOffset}.
 *
 * @param <M> MLlib's class, which this one extends
 */
public interface OffsetModel<M extends Model<M>> extends Params {
  /** The column that is added to each row's margin. */
  default Param<String> offsetCol() {
    return ParamFactory.text(this, ColumnEntries.OFFSET);
  }

  default String getOffsetCol() {
    return getOrDefault(offsetCol());
  }

  @SuppressWarnings("unchecked")
  default M setOffsetCol(String value) {
    return (M) set(offsetCol(), value);
  }

  /** The same coefficients and Params in MLlib's own class, which predicts at an offset of 0. */
  default M withoutOffset() {
    return copyValues(stock(StockModels.coefficients((Model<?>) this)), ParamMap.empty());
  }

  /** A model of MLlib's own class with these coefficients, and no Params set. */
  @Internal
  M stock(Coefficients coefficients);
}
