package rpdg.job;

import java.util.Locale;
import java.util.Objects;
import rpdg.job.features.Preparation;
import rpdg.job.input.Words;
import rpdg.job.report.TrainResult;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;

/**
 * Whether a new model may replace the current one.
 *
 * @param reason a phrase for the user and the registry's log
 */
record PublishDecision(boolean publish, String reason) {

  /** For a model that has nothing to be compared with. */
  static PublishDecision unopposed(TrainResult result) {
    Metrics own = score(result);
    return new PublishDecision(Double.isFinite(own.error()), describe(own));
  }

  /** What cannot be compared is held back, since it may be the work of a fault upstream. */
  static PublishDecision compare(
      TrainResult result, TrainedModel current, int version, Validation rows, double margin) {
    if (!sameTask(result.model(), current)) {
      return incomparable(version, "it has another loss, label or weight column");
    }
    Metrics own = score(result);
    Metrics other;
    try {
      other = rows.measureEarlier(current);
    } catch (BadInputException e) {
      return incomparable(version, String.valueOf(e.getMessage()).replaceFirst("\\.$", ""));
    }
    if (other.rows() != own.rows()) {
      return incomparable(version, "it reads other validation rows");
    }
    boolean worse = own.error() > other.error() + margin * Math.abs(other.error());
    return new PublishDecision(
        Double.isFinite(own.error()) && !worse,
        "%s against %s for version %s%s"
            .formatted(
                describe(own),
                Words.number(other.error(), 6),
                version,
                worse ? ", which is worse by more than --margin " + Words.number(margin, 6) : ""));
  }

  private static boolean sameTask(TrainedModel one, TrainedModel other) {
    Preparation first = one.preparation();
    Preparation second = other.preparation();
    return one.loss().equals(other.loss())
        && first.label().column().equalsIgnoreCase(second.label().column())
        && String.valueOf(first.weight()).equalsIgnoreCase(String.valueOf(second.weight()));
  }

  private static PublishDecision incomparable(int version, String cause) {
    return new PublishDecision(
        false,
        "version %s cannot be compared (%s); if that is meant, pass --skip-comparison"
            .formatted(version, cause));
  }

  private static Metrics score(TrainResult result) {
    return Objects.requireNonNull(result.metrics().get(Training.VALIDATION));
  }

  private static String describe(Metrics metrics) {
    String title = metrics.errorMeasure().title();
    String name = title.contains(" ") ? title.toLowerCase(Locale.ROOT) : title;
    return "validation " + name + " " + Words.number(metrics.error(), 6);
  }
}
