package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.FeatureRow;
import rpdg.job.features.Preparation;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.Membership;
import rpdg.problem.loss.LossChoice;
import rpdg.spark.Observation;
import rpdg.terms.Design;

/** All that predicting needs. */
public final class TrainedModel implements Serializable {
  private static final long serialVersionUID = 1;

  private final LossChoice loss;
  private final double regParam;
  private final Preparation preparation;
  private final Coefficients coefficients;
  private final EntityEffects entities;

  /** Made when it is first needed. Threads that race make equal ones. */
  private transient volatile @Nullable UnseenLevels unseen;

  /** A model in which entities add nothing. */
  public TrainedModel(
      LossChoice loss, double regParam, Preparation preparation, Coefficients coefficients) {
    this(loss, regParam, preparation, coefficients, List.of());
  }

  /** Takes the effects of each of the preparation's entity terms. */
  public TrainedModel(
      LossChoice loss,
      double regParam,
      Preparation preparation,
      Coefficients coefficients,
      List<EffectStore> effects) {
    entities =
        effects.isEmpty() ? EntityEffects.NONE : new EntityEffects(preparation.entities(), effects);
    this.loss = loss;
    this.regParam = regParam;
    this.preparation = preparation;
    this.coefficients = coefficients;
  }

  public LossChoice loss() {
    return loss;
  }

  public double regParam() {
    return regParam;
  }

  public Preparation preparation() {
    return preparation;
  }

  public Coefficients coefficients() {
    return coefficients;
  }

  public EntityEffects entities() {
    return entities;
  }

  /** How many numbers the fit was free to choose, at most, beside the intercepts. */
  public long parameters() {
    List<EntitySpec> terms = preparation.entitySpecs();
    return coefficients.nonZero()
        + IntStream.range(0, entities.stores().size())
            .mapToLong(term -> entities.stores().get(term).entities() * terms.get(term).width())
            .sum();
  }

  UnseenLevels unseen() {
    UnseenLevels known = unseen;
    if (known == null) {
      known = new UnseenLevels(preparation.design(), loss, coefficients);
      unseen = known;
    }
    return known;
  }

  /**
   * The whole design, in which each factor has a further level for those that training did not see.
   */
  public Design openDesign() {
    return unseen().design();
  }

  /** Of the features of the {@link #openDesign}. With them, a margin is a plain sum of products. */
  public Coefficients openCoefficients() {
    return unseen().coefficients();
  }

  public double[] margins(Observation row) {
    return margins(row.features, row.offset, row.membership);
  }

  public double[] margins(Vector features, double offset, Membership membership) {
    return margins(FeatureRow.of(features), offset, membership);
  }

  /**
   * One margin, or one for each of more than two classes. Hidden features may follow the others. A
   * service calls this without Spark on its class path.
   */
  public double[] margins(FeatureRow features, double offset, Membership membership) {
    UnseenLevels levels = unseen();
    double shift = offset + entities.sum(membership, features);
    return levels.knows(features)
        ? margins(coefficients, features, shift)
        : margins(levels.coefficients(), levels.open(features), shift);
  }

  private static double[] margins(Coefficients coefficients, FeatureRow features, double offset) {
    double[] values = features.values();
    int[] listed = coefficients.columns();
    double[] margins = new double[coefficients.outputs()];
    for (int i = 0; i < values.length; i++) {
      int column = features.index(i);
      int at =
          listed.length == coefficients.width() && column < listed.length
              ? column
              : Arrays.binarySearch(listed, column);
      for (int output = 0; at >= 0 && output < margins.length; output++) {
        margins[output] += coefficients.values()[output][at] * values[i];
      }
    }
    Arrays.setAll(margins, output -> margins[output] + coefficients.intercepts()[output] + offset);
    return margins;
  }
}
