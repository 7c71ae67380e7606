package rpdg.job.gate;

import static rpdg.job.gate.Findings.number;
import static rpdg.job.gate.Findings.percent;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.features.Timeline;
import rpdg.job.scoring.Contrast;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.Score;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.Coefficients;
import rpdg.terms.cell.Words;

/**
 * Sets tonight's model beside the current one where no validation rows are trusted. The current one
 * may have learnt from any of tonight's rows, so neither is judged as if it had not seen them.
 */
record ModelDrift(Contender tonight, Incumbent current, Tolerance tolerance, Findings findings) {
  /** The chance of taking a sound night's lead for a change. */
  private static final double LEVEL = 0.001;

  /**
   * On sound rows two fits do about equally well. If tonight's does far better, the rows no longer
   * mean what they meant, and it would do as much worse on the earlier ones.
   *
   * @param known the rows that have no new level
   * @param sameRecipe false if the options or the columns changed, which may give a better model
   */
  void meaning(JavaRDD<Contrast.Readings> known, Contrast both, boolean sameRecipe) {
    Score promised = current.dossier().heldOut();
    boolean broken =
        promised != null
            && tolerance.exceeded(promised.error() + 3 * promised.stdError(), both.rival().error())
            && tolerance.exceeded(both.model().error(), both.rival().error());
    if (broken || (sameRecipe && leads(onPast(known, both)))) {
      findings.fault(
          "the label follows from the columns otherwise than it did: %s has %s %s on tonight's rows, where the new model has %s",
          current.name(),
          Gate.measure(tonight.model()),
          number(both.rival().error()),
          number(both.model().error()));
    }
  }

  /** Where rows have a time, the future may differ. The past may not. */
  private Contrast onPast(JavaRDD<Contrast.Readings> known, Contrast all) {
    Double latest = current.dossier().latestTime();
    if (latest == null || tonight.timeColumn() == null) {
      return all;
    }
    double until = latest;
    return Contrast.of(
        tonight.model(), current.model(), known.filter(row -> Timeline.time(row.model()) <= until));
  }

  private boolean leads(Contrast both) {
    return both.rows() > 0
        && tolerance.exceeded(both.model().error(), both.rival().error())
        && both.leadsBeyondChance(
            tonight.model().parameters() + 1, (double) current.dossier().rows(), LEVEL);
  }

  /**
   * A closer fit of rows that it has seen may only be overfitting, and an error on few held-out
   * rows may be luck. So the current model wins only if it is ahead on both.
   */
  void worse(Contrast both, double margin) {
    Score promised = current.dossier().heldOut();
    Tolerance given = new Tolerance(margin, tolerance.constant());
    Score own = tonight.validation().model();
    if (given.exceeded(both.rival().error(), both.model().error())
        && (promised == null || given.exceeded(promised.error(), own.error()))) {
      findings.fault(
          "%s %s on tonight's rows against %s for %s, which is worse by more than --margin %s",
          Gate.measure(tonight.model()),
          number(both.model().error()),
          number(both.rival().error()),
          current.name(),
          Words.number(margin, 6));
    }
  }

  /** Tonight's rows cannot tell a better model from one that has been told the answers. */
  void newColumns(List<String> columns, Contrast both) {
    double gain = 1 - both.model().error() / both.rival().error();
    if (!columns.isEmpty() && leads(both)) {
      findings.fault(
          "the input has gained %s, and the error is %s below that of %s, as when a column leaks the label",
          Words.list(columns), percent(gain), current.name());
    }
  }

  /** Tries on tonight's rows what an error in the margins of that size costs. */
  void harm(InputDrift input, Score own) {
    double[] error = input.marginError();
    if (error.length == 0) {
      return;
    }
    double harmed = (shifted(error, 1) + shifted(error, -1)) / 2;
    if (tolerance.exceeded(own.error(), harmed)) {
      findings.fault(
          "column %s has changed so that the new model would be about %s worse on the rows of %s",
          Words.quote(input.culprit()), percent(harmed / own.error() - 1), current.name());
    }
  }

  /** Classes move in opposite directions, as a shift of all would change nothing. */
  private double shifted(double[] error, int sign) {
    TrainedModel model = tonight.model();
    Coefficients fitted = model.coefficients();
    double[] intercepts = fitted.intercepts().clone();
    for (int k = 0; k < Math.min(error.length, intercepts.length); k++) {
      intercepts[k] += (k % 2 == 0 ? sign : -sign) * error[k];
    }
    Coefficients moved =
        new Coefficients(
            fitted.width(), fitted.columns(), fitted.values(), intercepts, fitted.scale());
    return Metrics.of(
            new TrainedModel(
                model.loss(),
                model.regParam(),
                model.preparation(),
                moved,
                model.entities().stores()),
            tonight.rows())
        .error();
  }
}
