package rpdg.ml.fit;

/** Why a model has no standard errors, in words that suit both Params and flags. */
public final class InferenceRefusals {
  public static final String NO_LIKELIHOOD =
      "Standard errors need a loss that is a likelihood with a mean and a variance, such as"
          + " squared, logistic or poisson. The hinge, Huber and quantile losses are not.";

  public static final String L1 =
      "There are no standard errors under an L1 penalty: it chooses the features by the labels and"
          + " shrinks them, so intervals would not cover. Use a ridge, or choose the features on"
          + " some rows and fit them without a penalty on the others.";

  static final String MULTINOMIAL =
      "Standard errors are for models of two classes, not for the multinomial one. Fit each pair"
          + " of classes on its own rows.";

  private InferenceRefusals() {}
}
