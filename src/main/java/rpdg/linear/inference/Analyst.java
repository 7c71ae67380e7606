package rpdg.linear.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.inference.ClusterScores.ClusterSums;
import rpdg.data.inference.FittedModel;
import rpdg.data.inference.InformationSweep.InformationSums;
import rpdg.data.inference.Likelihood;
import rpdg.data.inference.LikelihoodSweep;
import rpdg.data.inference.ScoreSweep;
import rpdg.data.sweep.Sweep;
import rpdg.linalg.Vectors;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.glm.Distribution;
import rpdg.solver.StopReason;

/**
 * Works out standard errors on the rows of a fit. With H the expected curvature of the weighted
 * loss and A that plus the ridge, the covariance is {@code inverse(A) M inverse(A)}. The meat M is
 * the dispersion times H for the model's errors, and otherwise a sum of outer products of scores. A
 * smooth's penalty is a prior, so the dispersion times that joins the meat, as in mgcv's Bayesian
 * covariance. That allows for the bias of smoothing.
 *
 * @param pass runs a sweep on all rows
 * @param absorbed what was projected out of the features before
 */
public record Analyst(
    ColumnStatistics table,
    Function<Sweep, double[]> pass,
    Clustering clustering,
    Absorbed absorbed) {
  /** The most coefficients. A task's result then takes 256 MB. */
  private static final int MOST = 8000;

  /** The driver holds up to eight square matrices. */
  private static final long BYTES_AN_ENTRY = 8L * Double.BYTES;

  /** For rows with clusters of one way, and no absorbed effects. */
  public Analyst(
      ColumnStatistics table,
      Function<Sweep, double[]> pass,
      Function<FittedModel, ClusterSums> byCluster) {
    this(table, pass, Clustering.of(byCluster), Absorbed.NONE);
  }

  /** Returns the order of a model's covariance, and refuses one that the driver cannot hold. */
  public long requireRoom(ModelSpec model) {
    long size = new Variables(table, model).size();
    long needed = BYTES_AN_ENTRY * size * size;
    long heap = Runtime.getRuntime().maxMemory();
    if (size > MOST) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "Standard errors take at most %,d coefficients, and this model has %,d.",
              MOST,
              size));
    } else if (needed > heap) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "The standard errors of %,d coefficients need %,d MB on the driver, which has %,d MB."
                  + " Raise --driver-memory (spark.driver.memory), or use fewer features.",
              size,
              needed >> 20,
              heap >> 20));
    }
    return size;
  }

  /** The features without a penalty or a bound that earlier ones of that kind explain exactly. */
  public int[] redundant(ModelSpec model) {
    Variables free = new Variables(table, model).unconfined();
    if (free.size() < 2) {
      return new int[0];
    }
    Information information =
        Information.read(pass, free, Likelihood.LEAST_SQUARES, new double[free.stride()]);
    return information.singular().keySet().stream().mapToInt(free::feature).toArray();
  }

  /** The diagonal of the inverse of H, the intercept's entry last. Empty if H is singular. */
  public Optional<double[]> inverseDiagonal(
      ModelSpec model, Likelihood likelihood, Coefficients fitted) {
    Variables variables = new Variables(table, model);
    double[] diagonal = new double[fitted.width() + (model.intercept() ? 1 : 0)];
    Information information = Information.read(pass, variables, likelihood, table.stored(fitted));
    for (double[] unit : information.units()) {
      double[] change = information.toCoefficients(unit);
      for (int v = 0; v < change.length; v++) {
        diagonal[variables.feature(v)] += change[v] * change[v];
      }
    }
    return information.rank() == diagonal.length ? Optional.of(diagonal) : Optional.empty();
  }

  public Estimates analyse(ErrorRequest request, Coefficients fitted, StopReason reason) {
    return analyse(
        request.model(),
        request.asked(),
        request.likelihood(),
        request.kind(),
        fitted,
        reason == StopReason.SEPARABLE);
  }

  /**
   * Analyses a fit that has converged. A coefficient that has reached a bound counts as known, as
   * an offset is, so the errors of the others hold given that it stays there. A smooth has the
   * errors that it would have without its shape, since a flat stretch of it is not known to be
   * flat.
   *
   * @param model as it was fitted, with its redundant features fixed at 0
   * @param asked the bounds without those
   * @param separable whether the fit found that it has no optimum
   */
  public Estimates analyse(
      ModelSpec model,
      Bounds asked,
      Likelihood likelihood,
      ErrorKind kind,
      Coefficients fitted,
      boolean separable) {
    Variables movable = new Variables(table, model);
    BitSet bounded = new BitSet();
    movable
        .where(v -> movable.atBound(v, fitted) && !movable.ofSmooth(v))
        .map(movable::feature)
        .forEach(bounded::set);
    Variables variables = movable.insideOrSmooth(fitted);
    Variables inside = movable.inside(fitted);
    Information information = Information.read(pass, variables, likelihood, table.stored(fitted));
    Sandwich sandwich = new Sandwich(information);
    boolean binds = inside.size() < variables.size();
    Information held =
        binds ? Information.read(pass, inside, likelihood, table.stored(fitted)) : information;
    boolean smooths = !variables.priorRows().isEmpty();
    boolean penalised = variables.ridgeRows().size() > variables.priorRows().size();
    double own =
        penalised || smooths
            ? (binds ? new Sandwich(held) : sandwich).trace(curvature(held))
            : held.rank();
    double parameters = own + (double) absorbed.parameters();
    Goodness goodness = goodness(information, parameters);
    double rows = (double) goodness.rows();
    if (!(rows > parameters) && (kind != ErrorKind.MODEL || likelihood.estimatesDispersion())) {
      throw refusal("the model has as many coefficients as there are rows.");
    }
    double freedom =
        likelihood.estimatesDispersion() ? rows - parameters : Double.POSITIVE_INFINITY;
    Tails tails = new Tails(freedom, 1);
    long clusters = 0;
    double[] matrix;
    Support support;
    if (kind == ErrorKind.MODEL) {
      matrix =
          penalised
              ? sandwich.around(withPrior(curvature(information), 1, information))
              : sandwich.inverse();
      Vectors.scale(goodness.dispersion(), matrix);
      support = Support.ofModel(tails, variables.size());
    } else {
      FittedModel fit = information.fit().with(sandwich.influence(information, goodness.rows()));
      double[] sums;
      double[] judged;
      double factor;
      if (kind == ErrorKind.ROBUST) {
        sums = pass.apply(new ScoreSweep(fit));
        judged = sums;
        factor = rows / (rows - parameters);
      } else {
        Clustering.Combined scores = clustering.combine(fit);
        sums = scores.sums();
        judged = scores.fewest().sums();
        clusters = scores.fewest().clusters();
        if (clusters < 2) {
          throw refusal("all rows are in one cluster.");
        }
        tails = new Tails((double) clusters - 1, 1);
        // R's sandwich corrects for the rows under least squares alone, and fixest always.
        boolean corrected =
            likelihood.leastSquares() || clustering.ways() > 1 || absorbed.parameters() > 0;
        double ofRows =
            corrected ? (rows - 1) / (rows - own - (double) absorbed.besideClusters()) : 1;
        factor = ofRows * (double) clusters / tails.freedom();
      }
      double[] meanScore =
          Vectors.times(1 / table.summary().weight(), information.sums().gradient());
      matrix =
          sandwich.around(
              withPrior(
                  Sandwich.centred(sums, meanScore), goodness.dispersion() / factor, information));
      Vectors.scale(factor, matrix);
      matrix = kind == ErrorKind.CLUSTERED ? clustering.repaired(matrix, variables.size()) : matrix;
      support =
          Support.ofSandwich(
                  tails, matrix, factor, goodness.pearsonDispersion(), kind, fit.reliance(judged))
              .usualFor(variables::ofSmooth, tails);
    }
    if (!Arrays.stream(matrix).allMatch(Double::isFinite)) {
      throw refusal(
          "their sums are beyond the range of a double. Rescale the labels, the weights or the"
              + " features.");
    }
    Estimates.Covariance covariance =
        new Estimates.Covariance(
            rowsOf(variables),
            variables.size(),
            matrix,
            sandwich.shares(variables),
            fixed(model, asked),
            bounded,
            Undetermined.features(held, separable));
    return new Estimates(
        kind,
        likelihood.glm(),
        fitted,
        covariance,
        tails,
        support,
        goodness,
        clusters,
        penalised,
        Math.sqrt(held.decrement() / goodness.pearsonDispersion()));
  }

  private static double[] withPrior(double[] meat, double multiple, Information information) {
    if (!information.variables().priorRows().isEmpty()) {
      Vectors.axpy(multiple, information.prior(), meat);
    }
    return meat;
  }

  private static double[] curvature(Information information) {
    return Sandwich.unpack(information.sums().triangle(), information.variables().size());
  }

  private Goodness goodness(Information information, double parameters) {
    Likelihood likelihood = information.fit().likelihood();
    Distribution distribution = likelihood.glm().distribution();
    InformationSums sums = information.sums();
    long rows = table.summary().rows();
    double freedom = (double) rows - parameters;
    double pearson = freedom > 0 ? sums.pearson() / freedom : Double.NaN;
    double dispersion =
        distribution.likelihoodDispersion(sums.deviance(), (double) rows, table.summary().weight());
    Sweep log = new LikelihoodSweep(likelihood.glm(), information.fit().model(), dispersion);
    return new Goodness(
        rows,
        parameters,
        likelihood.estimatesDispersion() ? pearson : 1,
        pearson,
        sums.deviance(),
        pass.apply(log)[0],
        likelihood.furtherParameters());
  }

  private int[] rowsOf(Variables variables) {
    int[] rows = new int[table.summary().width() + 1];
    Arrays.fill(rows, -1);
    IntStream.range(0, variables.size()).forEach(v -> rows[variables.feature(v)] = v);
    return rows;
  }

  private BitSet fixed(ModelSpec model, Bounds asked) {
    int width = table.summary().width();
    BitSet fixed = new BitSet();
    IntStream.range(0, width)
        .filter(j -> asked.lower().get(0, j) == asked.upper().get(0, j))
        .forEach(fixed::set);
    // A smooth's feature that no row has is held at 0, as a baseline is.
    BitSet idle = new BitSet();
    model
        .penalty()
        .estimated()
        .forEach(block -> Arrays.stream(block.features()).forEach(idle::set));
    Arrays.stream(table.columns()).forEach(idle::clear);
    fixed.or(idle);
    fixed.set(width, !model.intercept() || asked.lowerIntercept(0) == asked.upperIntercept(0));
    return fixed;
  }

  private static BadInputException refusal(String reason) {
    return new BadInputException("There are no standard errors, as " + reason);
  }
}
