package rpdg.job.scoring;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.spark.Observation;
import rpdg.terms.EntityTerm;
import rpdg.terms.cell.Words;

/**
 * The limits of a row's mean, or of its second class's probability. They are found for the margin,
 * and taken through the link.
 *
 * @param reach the standard errors from the margin to either limit
 */
record MeanInterval(
    TrainedModel model,
    ModelCovariance covariance,
    List<EntitySpec> terms,
    MeanLink link,
    double reach)
    implements ExtraColumns {
  static MeanInterval of(
      TrainedModel model, double level, Supplier<Optional<ModelCovariance>> stored) {
    if (!(level > 0 && level < 1)) {
      throw new BadInputException(
          "The level of an interval must be between 0 and 1, such as 0.95, not " + level + ".");
    }
    for (EntityTerm term : model.preparation().entities()) {
      String name = Words.quote(term.name());
      if (term.role() == EntityRole.ABSORBED) {
        throw refusal("the absorbed effects of " + name + " have no standard errors.");
      } else if (term.role() == EntityRole.GROUP) {
        throw refusal(
            "it is a model for each value of " + name + ", whose covariances are not kept.");
      }
    }
    Glm glm =
        model
            .loss()
            .glm()
            .filter(any -> model.coefficients().outputs() == 1)
            .orElseThrow(
                () ->
                    refusal(
                        "hinge, Huber, quantile and multinomial models have no standard errors."));
    ModelCovariance covariance =
        stored
            .get()
            .orElseThrow(
                () ->
                    refusal(
                        "it has no covariance. Train it with --standard-errors or --cluster, in release 2.0 or later."));
    return new MeanInterval(
        model, covariance, model.preparation().entitySpecs(), glm.link(), covariance.reach(level));
  }

  private static BadInputException refusal(String reason) {
    return new BadInputException("This model gives no interval, as " + reason);
  }

  @Override
  public List<String> names() {
    return List.of("lower", "upper");
  }

  @Override
  public double[] values(Observation row, double[] margins) {
    Combination weights =
        MixedRows.of(model, row.features).plus(1, Combination.of(covariance.width()));
    double variance =
        covariance.covers(weights) ? Math.pow(covariance.stdError(weights), 2) : Double.NaN;
    for (int term = 0; term < covariance.noise().size(); term++) {
      variance +=
          covariance
              .noise()
              .get(term)
              .variance(terms, term, model.entities().stores().get(term), row.membership);
    }
    double half = reach * Math.sqrt(variance);
    double first = mean(margins[0] - half);
    double second = mean(margins[0] + half);
    return new double[] {Math.min(first, second), Math.max(first, second)};
  }

  /** Under a root or an inverse, the means end where the margin reaches 0. */
  private double mean(double margin) {
    boolean ends = link instanceof PowerLink by && by.power() != 0 && by.power() != 1;
    return link.mean(ends ? Math.max(0, margin) : margin);
  }
}
