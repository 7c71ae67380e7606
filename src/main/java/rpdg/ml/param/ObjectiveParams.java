package rpdg.ml.param;

import java.util.List;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import rpdg.Internal;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.ColumnEntries;
import rpdg.option.ModelEntries;
import rpdg.problem.penalty.ParameterBlock;

/**
 * What is minimised.
 *
 * @param <E> the estimator, which the setters return
 */
public interface ObjectiveParams<E> extends TableParams<E> {
  default DoubleParam regParam() {
    return (DoubleParam) ParamFactory.of(this, ModelEntries.REG_PARAM);
  }

  default double getRegParam() {
    return value(ModelEntries.REG_PARAM);
  }

  default E setRegParam(double value) {
    return with(ModelEntries.REG_PARAM, value);
  }

  default DoubleParam elasticNetParam() {
    return (DoubleParam) ParamFactory.of(this, ModelEntries.ELASTIC_NET_PARAM);
  }

  default double getElasticNetParam() {
    return value(ModelEntries.ELASTIC_NET_PARAM);
  }

  default E setElasticNetParam(double value) {
    return with(ModelEntries.ELASTIC_NET_PARAM, value);
  }

  default BooleanParam standardization() {
    return (BooleanParam) ParamFactory.of(this, ModelEntries.STANDARDIZATION);
  }

  default boolean getStandardization() {
    return value(ModelEntries.STANDARDIZATION);
  }

  default E setStandardization(boolean value) {
    return with(ModelEntries.STANDARDIZATION, value);
  }

  default BooleanParam fitIntercept() {
    return (BooleanParam) ParamFactory.of(this, ModelEntries.FIT_INTERCEPT);
  }

  default boolean getFitIntercept() {
    return value(ModelEntries.FIT_INTERCEPT);
  }

  default E setFitIntercept(boolean value) {
    return with(ModelEntries.FIT_INTERCEPT, value);
  }

  default DoubleArrayParam penaltyFactors() {
    return (DoubleArrayParam) ParamFactory.of(this, ModelEntries.PENALTY_FACTORS);
  }

  default double[] getPenaltyFactors() {
    return value(ModelEntries.PENALTY_FACTORS);
  }

  default E setPenaltyFactors(double[] value) {
    return with(ModelEntries.PENALTY_FACTORS, value);
  }

  default StringArrayParam namedPenaltyFactors() {
    return (StringArrayParam) ParamFactory.of(this, ModelEntries.NAMED_PENALTY_FACTORS);
  }

  default String[] getNamedPenaltyFactors() {
    return value(ModelEntries.NAMED_PENALTY_FACTORS);
  }

  /**
   * Takes entries such as {@code age=0}, which replace the {@link #penaltyFactors} of those
   * features.
   */
  default E setNamedPenaltyFactors(String... value) {
    return with(ModelEntries.NAMED_PENALTY_FACTORS, value);
  }

  default IntArrayParam featureGroups() {
    return (IntArrayParam) ParamFactory.of(this, ModelEntries.FEATURE_GROUPS);
  }

  default int[] getFeatureGroups() {
    return value(ModelEntries.FEATURE_GROUPS);
  }

  default E setFeatureGroups(int[] value) {
    return with(ModelEntries.FEATURE_GROUPS, value);
  }

  /**
   * The features that have penalties of their own. They are no Param, and are not copied or saved.
   */
  @Internal
  default List<ParameterBlock> blocks() {
    return paramMap().getOrElse(blocksKey(this), List.of());
  }

  @Internal
  default void setBlocks(List<ParameterBlock> blocks) {
    paramMap().put(blocksKey(this), blocks);
  }

  private static Param<List<ParameterBlock>> blocksKey(ObjectiveParams<?> owner) {
    return ParamFactory.key(owner, "blocks");
  }

  default Param<String> weightCol() {
    return ParamFactory.text(this, ColumnEntries.WEIGHT);
  }

  default String getWeightCol() {
    return value(ColumnEntries.WEIGHT);
  }

  default E setWeightCol(String value) {
    return with(ColumnEntries.WEIGHT, value);
  }

  default Param<String> offsetCol() {
    return ParamFactory.text(this, ColumnEntries.OFFSET);
  }

  default String getOffsetCol() {
    return value(ColumnEntries.OFFSET);
  }

  default E setOffsetCol(String value) {
    return with(ColumnEntries.OFFSET, value);
  }
}
