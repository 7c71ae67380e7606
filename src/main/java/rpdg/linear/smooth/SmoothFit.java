package rpdg.linear.smooth;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.linear.model.ModelSpec;

/**
 * What a fit chose for one smooth. The components' names are keys of the summary.
 *
 * @param degreesOfFreedom effective ones: 1 for a straight line, and 0 for no effect; null if the
 *     fit ended before it could tell
 * @param strength of the penalty, beside the mean of the rows' losses
 */
public record SmoothFit(String term, @Nullable Double degreesOfFreedom, double strength)
    implements Serializable {
  /** The key among a fit's figures of the list of these, one for each estimated block. */
  public static final String KEY = "smooths";

  /** The model with the strengths that a fit of it chose, given that fit's figures. */
  public static ModelSpec chosen(ModelSpec model, Map<String, Object> figures) {
    return figures.get(KEY) instanceof List<?> fits
        ? model.with(
            model
                .penalty()
                .at(fits.stream().mapToDouble(fit -> ((SmoothFit) fit).strength).toArray()))
        : model;
  }
}
