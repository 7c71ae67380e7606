package rpdg.job.features;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is needed to turn new rows into the vectors that a model was trained on.
 *
 * @param columns every column of the training input, which names those of a file without a header
 * @param interactions whose products follow the other features
 * @param exposure whether the offset is the logarithm of its column
 * @param missing the user's further words for a missing cell
 */
public record Preparation(
    List<String> columns,
    List<Feature> features,
    List<Interaction> interactions,
    Target label,
    @Nullable String weight,
    @Nullable String offset,
    boolean exposure,
    List<String> missing,
    Notation notation)
    implements Serializable {

  /** The length of a feature vector. */
  public int width() {
    return features.stream().mapToInt(Feature::width).sum()
        + interactions.stream().mapToInt(Interaction::width).sum();
  }

  /** Builds an index of the names, so keep the result. */
  public FeatureNames featureNames() {
    return new FeatureNames(features, interactions);
  }
}
