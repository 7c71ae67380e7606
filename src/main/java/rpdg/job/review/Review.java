package rpdg.job.review;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.CellRow;
import rpdg.job.features.PreparedData;
import rpdg.job.report.EffectSection;
import rpdg.job.report.Section;
import rpdg.job.scoring.Contributions;
import rpdg.job.scoring.JoinedRows;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.linear.inference.Estimates;
import rpdg.problem.entity.EntitySpec;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.SmoothTerm;
import rpdg.terms.cell.Words;

/** Looks at a fitted model on a sample of rows, for its plots and for reasons to doubt it. */
public final class Review {
  /** With fewer rows than this for each of its features, a term can learn its rows by heart. */
  private static final long ROWS_A_FEATURE = 10;

  private static final int MANY_LEVELS = 20;

  private final TrainedModel model;
  private final Design design;

  private final RowSampler.Look look;
  private final List<ScoredRow> sample;
  private final Metrics metrics;
  private final String source;

  /** Null unless the rows are the whole input. */
  private final @Nullable EffectPlan plan;

  /** Reads the rows once. The source says which they are, such as "validation". */
  public Review(TrainedModel model, JavaRDD<Observation> rows, String source) {
    this(
        model,
        RowSampler.look(
            model, CellRow.bare(JoinedRows.of(model, rows)), 0, new int[0], CurveCells.NONE),
        source,
        null);
  }

  private Review(
      TrainedModel model, RowSampler.Look look, String source, @Nullable EffectPlan plan) {
    this.model = model;
    this.look = look;
    this.source = source;
    this.plan = plan;
    design = model.preparation().design();
    sample = look.sample();
    metrics = look.sums().metrics(model);
  }

  /**
   * Reads the training input once, but for rows that absorbed effects have left out, and notes what
   * the {@link #effects} need too.
   *
   * @param partly whether the fit has not had all of the rows
   */
  public static Review ofInput(TrainedModel model, PreparedData data, boolean partly) {
    EffectPlan plan = EffectPlan.of(model);
    CurveCells cells = CurveCells.of(plan, data);
    JavaRDD<CellRow> rows =
        partly && model.preparation().entitySpecs().stream().anyMatch(EntitySpec::absorbed)
            ? JoinedRows.known(model, cells.rows(data), CellRow::encoded, CellRow::with)
            : JoinedRows.of(model, cells.rows(data), CellRow::encoded, CellRow::with);
    RowSampler.Look look =
        RowSampler.look(model, rows, data.summary().rows(), plan.counted(), cells);
    return new Review(model, look, "training", plan);
  }

  /** For a review {@link #ofInput}. Takes the model's standard errors, if it has any. */
  public Section effects(@Nullable Estimates estimates) {
    EffectFinder finder = new EffectFinder(model, Objects.requireNonNull(plan), look, estimates);
    return new EffectSection(model, finder::find);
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
    List<Slice> slices = Contributions.slices(model.preparation());
    int smoothFeatures = 0;
    for (int term = 0; term < slices.size(); term++) {
      Slice group = slices.get(term);
      int width = group.width();
      boolean wide = width >= MANY_LEVELS;
      boolean smooth = SmoothTerm.makes(design.terms().get(design.termOf(group.start())));
      smoothFeatures += smooth ? width : 0;
      if (wide
          && !smooth
          && ROWS_A_FEATURE * width > rows
          && model.regParam() == 0
          && design.unitless(group.start())) {
        thin.add(group.name());
      } else if ((!wide || ROWS_A_FEATURE * width <= sample.size()) && leaks.through(term)) {
        leaking.add(group.name());
      }
    }
    int used = model.coefficients().columns().length - smoothFeatures;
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
