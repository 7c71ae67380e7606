package rpdg.job.scoring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.problem.loss.Measure;

/**
 * All that evaluate says of one model on some rows.
 *
 * @param figures the metrics, and then those of calibration and ranking; NaN where undefined
 * @param difference from the first model; null for that one
 */
public record Scorecard(long rows, List<Figure> figures, @Nullable Difference difference) {
  /** A number, with its names in JSON and for people. */
  public record Figure(String key, String title, double value) {}

  /** A model's measure less the first model's, with its 95% limits. */
  public record Difference(Measure measure, double estimate, double lower, double upper) {
    /** The 97.5% point of the normal law. */
    private static final double REACH = 1.959963984540054;

    /** One row shows no spread, and so has no limits. */
    static Difference of(Measure measure, Score found, long rows) {
      double half = rows > 1 ? REACH * found.stdError() : Double.NaN;
      return new Difference(measure, found.error(), found.error() - half, found.error() + half);
    }
  }

  /** With null for NaN. */
  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("rows", rows);
    figures.forEach(figure -> json.put(figure.key, finite(figure.value)));
    if (difference != null) {
      Map<String, @Nullable Object> from = new LinkedHashMap<>();
      from.put("measure", difference.measure.key());
      from.put("estimate", finite(difference.estimate));
      from.put("lower", finite(difference.lower));
      from.put("upper", finite(difference.upper));
      json.put("difference", from);
    }
    return json;
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
