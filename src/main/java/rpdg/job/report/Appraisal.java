package rpdg.job.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.Words;
import rpdg.problem.loss.Measure;

/**
 * What is known of a model's worth, apart from how its solver ended.
 *
 * @param heldOut null if no rows were held out
 * @param doubts the warnings that make the verdict amber
 */
public record Appraisal(@Nullable Baseline heldOut, List<String> doubts) {
  /**
   * A model's error on rows that it has not seen, beside that of the best constant.
   *
   * @param validation whether those are validation rows, and not folds
   */
  public record Baseline(boolean validation, Measure measure, double error, double constant) {
    /** The share of the constant's error that the model removes. */
    public double gain() {
      return 1 - error / constant;
    }

    public Map<String, @Nullable Object> json() {
      Map<String, @Nullable Object> json = new LinkedHashMap<>();
      json.put("on", validation ? "validation" : "folds");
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
            heldOut.validation ? "the validation rows" : "held-out folds",
            Words.number(heldOut.constant, 4),
            Double.isFinite(gain)
                ? String.format(
                    Locale.ROOT, ": %.1f%% %s", 100 * Math.abs(gain), gain > 0 ? "better" : "worse")
                : "");
  }
}
