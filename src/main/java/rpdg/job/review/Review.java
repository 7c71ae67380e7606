package rpdg.job.review;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.report.Section;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.cell.Words;

/** Looks at a fitted model on a sample of rows, for its plots and for reasons to doubt it. */
public final class Review {
  /** With fewer rows than this for each of its features, a term can learn its rows by heart. */
  private static final long ROWS_A_FEATURE = 10;

  private static final int MANY_LEVELS = 20;

  private final TrainedModel model;
  private final Design design;

  private final List<ScoredRow> sample;
  private final Metrics metrics;
  private final String source;

  /** Reads the rows once. The source says which they are, such as "training". */
  public Review(TrainedModel model, JavaRDD<Observation> rows, String source) {
    this.model = model;
    this.source = source;
    design = model.preparation().design();
    RowSampler.Look look =
        RowSampler.look(model, design.groups().stream().mapToInt(Slice::start).toArray(), rows);
    sample = look.sample();
    metrics = look.sums().metrics(model);
  }

  /** On all of the rows. */
  public Metrics metrics() {
    return metrics;
  }

  public Section plots() {
    return new FitPlots(model, sample, source);
  }

  /** Takes the number of training rows. */
  public List<String> doubts(long rows) {
    List<String> doubts = new ArrayList<>();
    List<String> leaking = new ArrayList<>();
    List<String> thin = new ArrayList<>();
    Leaks leaks = new Leaks(sample, model.loss().link().classifies());
    for (int term = 0; term < design.groups().size(); term++) {
      Slice group = design.groups().get(term);
      int width = group.width();
      boolean wide = width >= MANY_LEVELS;
      if (wide
          && ROWS_A_FEATURE * width > rows
          && model.regParam() == 0
          && design.unitless(group.start())) {
        thin.add(group.name());
      } else if ((!wide || ROWS_A_FEATURE * width <= sample.size()) && leaks.through(term)) {
        leaking.add(group.name());
      }
    }
    int used = model.coefficients().columns().length;
    if (!thin.isEmpty()) {
      doubts.add(
          "There is no penalty, and under %d rows for each feature of %s, so the model memorises rows. --auto pools rare levels and chooses a penalty."
              .formatted(ROWS_A_FEATURE, Words.list(thin)));
    } else if (model.regParam() == 0 && used >= MANY_LEVELS && 2L * used > rows) {
      doubts.add(
          "There is no penalty, and there are %s for %s, so the model memorises rows. --auto chooses a penalty."
              .formatted(Words.count(used, "feature"), Words.count(rows, "row")));
    }
    if (!leaking.isEmpty()) {
      doubts.add(
          "The label follows almost exactly from %s%s alone. A column that is known only once the label is leaks it, and belongs under --ignore."
              .formatted(leaking.size() > 1 ? "each of " : "", Words.list(leaking)));
    }
    return doubts;
  }
}
