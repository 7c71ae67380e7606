package rpdg.job.scoring;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.features.SharedRow;
import rpdg.job.input.OnePass;
import rpdg.job.scoring.Experience.ExperienceRule;
import rpdg.job.scoring.Scorecard.Difference;
import rpdg.job.scoring.Scorecard.Figure;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.RowError;
import rpdg.spark.Observation;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Words;

/**
 * Some models, measured on the same rows. Those weigh as the first model reads them.
 *
 * @param overall one for each model
 * @param groups the same for the rows of each level, in order; none unless the rows have levels
 */
public record Scoreboard(List<Scorecard> overall, Map<String, List<Scorecard>> groups) {
  /** Numbers by their value, and then all other texts. */
  public static final Comparator<String> LEVEL_ORDER =
      Comparator.<String>comparingDouble(level -> Numbers.plain(level, 0, level.length()))
          .thenComparing(Comparator.naturalOrder());

  /** Reads the rows once, and refuses more levels than the given number. */
  public static Scoreboard of(List<TrainedModel> models, JavaRDD<SharedRow> rows, int mostLevels) {
    JavaRDD<SharedRow> joined = rows;
    for (int at = 0; at < models.size(); at++) {
      int model = at;
      joined =
          JoinedRows.of(
              models.get(model),
              joined,
              row -> row.readings().get(model),
              (row, reading) -> row.with(model, reading));
    }
    Panel panel = new Panel(models, shared(models), mostLevels);
    Map<String, List<ModelTally>> all =
        OnePass.sum(joined, panel, Panel::tally, panel::merge).byLevel;
    Map<String, List<Scorecard>> groups = new TreeMap<>(LEVEL_ORDER);
    List<ModelTally> total = panel.empty();
    all.forEach(
        (level, tallies) -> {
          ModelTally.merge(total, tallies);
          if (!level.isEmpty()) {
            groups.put(level, panel.cards(tallies));
          }
        });
    return new Scoreboard(panel.cards(total), groups);
  }

  /** Models of one loss are compared by its error, and others by a measure of their predictions. */
  private static Measure shared(List<TrainedModel> models) {
    LossChoice first = models.get(0).loss();
    if (models.stream().allMatch(each -> each.loss().withLink(null).equals(first.withLink(null)))) {
      return first.type().error();
    }
    return first.link().classifies() ? Measure.ACCURACY : Measure.RMSE;
  }

  private record Tallies(Map<String, List<ModelTally>> byLevel) implements Serializable {}

  private record Panel(List<TrainedModel> models, Measure measure, int mostLevels)
      implements Serializable {
    List<ModelTally> empty() {
      return models.stream().map(ModelTally::new).toList();
    }

    private List<ModelTally> find(Tallies all, String level) {
      List<ModelTally> found = all.byLevel.computeIfAbsent(level, absent -> empty());
      if (all.byLevel.size() > mostLevels) {
        throw new BadInputException(
            "The column of --by has more than %s. If that is right, raise --max-levels."
                .formatted(Words.count(mostLevels, "value")));
      }
      return found;
    }

    Tallies tally(Iterator<SharedRow> rows) {
      Tallies all = new Tallies(new HashMap<>());
      List<RowError> errors = models.stream().map(Metrics::rowError).toList();
      ExperienceRule weighing = ExperienceRule.of(models.get(0));
      while (rows.hasNext()) {
        SharedRow row = rows.next();
        List<ModelTally> tallies = find(all, row.level());
        Observation leading = row.readings().get(0);
        double given = leading.weight * Math.exp(-weighing.exposurePower() * leading.offset);
        double first = 0;
        for (int at = 0; at < models.size(); at++) {
          TrainedModel model = models.get(at);
          Observation own = row.readings().get(at);
          double[] margins = model.margins(own);
          double error = error(model.loss(), errors.get(at), margins, own.label);
          first = at == 0 ? error : first;
          tallies.get(at).add(model, own, margins, leading.weight, given);
          tallies.get(at).error.add(error, leading.weight);
          tallies.get(at).excess.add(error - first, leading.weight);
        }
      }
      return all;
    }

    private double error(LossChoice loss, RowError own, double[] margins, double label) {
      return switch (measure) {
        case ACCURACY -> loss.predict(margins) == label ? 1 : 0;
        case RMSE -> Math.pow(loss.predict(margins) - label, 2);
        default -> own.at(margins, label);
      };
    }

    void merge(Tallies all, Tallies more) {
      more.byLevel.forEach((level, tallies) -> ModelTally.merge(find(all, level), tallies));
    }

    List<Scorecard> cards(List<ModelTally> tallies) {
      List<Scorecard> cards = new ArrayList<>();
      for (int at = 0; at < models.size(); at++) {
        ModelTally own = tallies.get(at);
        Metrics metrics = own.sums.metrics(models.get(at));
        Score excess = tallies.get(0).error.difference(own.error, own.excess, measure);
        Difference difference = at == 0 ? null : Difference.of(measure, excess, metrics.rows());
        cards.add(new Scorecard(metrics.rows(), own.figures(metrics), difference));
      }
      return cards;
    }
  }

  /** The sums of one model on some rows. */
  private static final class ModelTally implements Serializable {
    private static final long serialVersionUID = 1;

    private final ExperienceRule rule;
    private final Metrics.Sums sums;
    private final Calibration calibration = new Calibration();
    private final ErrorMean error = new ErrorMean();

    /** Of the error over the first model's. */
    private final ErrorMean excess = new ErrorMean();

    ModelTally(TrainedModel model) {
      ExperienceRule own = ExperienceRule.of(model);
      rule = new ExperienceRule(own.loss(), own.link(), own.exposed(), 0);
      sums = new Metrics.Sums(model);
    }

    /** Takes the row's weight in the loss, and the one that it was given. */
    void add(TrainedModel model, Observation row, double[] margins, double weight, double given) {
      sums.add(margins, row.label, weight);
      // Taking the offset off again would leave rounding, which would order rows of equal rate.
      double[] rate = rule.exposed() ? model.margins(row.features, 0, row.membership) : margins;
      calibration.add(
          rule.at(rate, row.label, 1, 0).expected(),
          rule.at(margins, row.label, given, row.offset));
    }

    static void merge(List<ModelTally> all, List<ModelTally> more) {
      for (int at = 0; at < all.size(); at++) {
        all.get(at).sums.merge(more.get(at).sums);
        all.get(at).calibration.merge(more.get(at).calibration);
        all.get(at).error.merge(more.get(at).error);
        all.get(at).excess.merge(more.get(at).excess);
      }
    }

    List<Figure> figures(Metrics metrics) {
      List<Figure> figures = new ArrayList<>();
      metrics.values().forEach((m, value) -> figures.add(new Figure(m.key(), m.title(), value)));
      Experience total = calibration.total();
      figures.add(
          new Figure("actualOverExpected", "Actual/expected", total.actual() / total.expected()));
      if (rule.ofMeans()) {
        figures.add(new Figure("calibrationError", "Calibration error", calibration.error()));
      }
      if (rule.link() == Link.LOG || rule.link() == Link.MEAN) {
        figures.add(new Figure("gini", "Gini index", calibration.gini()));
      }
      return figures;
    }
  }
}
