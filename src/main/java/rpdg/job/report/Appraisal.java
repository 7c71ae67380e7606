package rpdg.job.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.problem.loss.Measure;
import rpdg.terms.cell.Words;

/**
 * What is known of a model's worth, apart from how its solver ended.
 *
 * @param heldOut null if no rows were held out
 * @param doubts the warnings that make the verdict amber
 */
public record Appraisal(@Nullable Baseline heldOut, List<String> doubts) {
  /** Choosing among penalties can gain about this share of the error on pure noise. */
  private static final double LEAST_GAIN = 1e-3;

  /** Which rows were held out. */
  public enum HeldRows {
    VALIDATION("the validation rows"),
    FOLDS("held-out folds"),
    LATEST_FOLD("the latest held-out period");

    private final String words;

    HeldRows(String words) {
      this.words = words;
    }
  }

  /** A model's error on rows that it has not seen, beside that of the best constant. */
  public record Baseline(HeldRows on, Measure measure, double error, double constant) {
    /** The share of the constant's error that the model removes. */
    public double gain() {
      return 1 - error / constant;
    }

    /** Whether the model is better than the constant. An error of 0 for both is not. */
    public boolean beaten() {
      return gain() >= LEAST_GAIN;
    }

    public Map<String, @Nullable Object> json() {
      Map<String, @Nullable Object> json = new LinkedHashMap<>();
      json.put("on", on == HeldRows.VALIDATION ? "validation" : "folds");
      json.put("measure", measure.key());
      json.put("error", Double.isFinite(error) ? error : null);
      json.put("constant", Double.isFinite(constant) ? constant : null);
      return json;
    }
  }

  /** The held-out error in a sentence. */
  public String sentence() {
    if (heldOut == null) {
      return "No rows were held out, so the error on new rows is unknown; --folds or --auto measures it.";
    }
    double gain = heldOut.gain();
    return "%s %s on %s, where a constant has %s%s."
        .formatted(
            heldOut.measure.title(),
            Words.number(heldOut.error, 4),
            heldOut.on.words,
            Words.number(heldOut.constant, 4),
            Double.isFinite(gain)
                ? String.format(
                    Locale.ROOT, ": %.1f%% %s", 100 * Math.abs(gain), gain > 0 ? "better" : "worse")
                : "");
  }
}
