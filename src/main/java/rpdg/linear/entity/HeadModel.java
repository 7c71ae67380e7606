package rpdg.linear.entity;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.ModelSpec;
import rpdg.linear.model.Starts;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Loss;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.problem.penalty.Ridge;
import rpdg.solver.Saved;

/**
 * The intercept and the features' coefficients: their penalty and bounds, on the scale of the sum
 * of the rows' losses, and the way to the user's units.
 */
public final class HeadModel {
  private final Coordinates coordinates;
  private final ColumnStatistics table;
  private final EntityData data;

  /** The penalty on the scale of the mean loss, without the smooths'. */
  private final ElasticNet net;

  @Saved final HeadSmooths smooths;

  public HeadModel(ColumnStatistics table, ModelSpec model, EntityData data) {
    this.table = table;
    this.data = data;
    PenaltySpec bare = model.penalty().at(new double[model.penalty().estimated().size()]);
    coordinates = new Coordinates(table, model.with(bare)).uncentred();
    smooths = new HeadSmooths(coordinates);
    net = coordinates.net();
  }

  public Coordinates coordinates() {
    return coordinates;
  }

  int size() {
    return net.dimension();
  }

  private double weight() {
    return data.totals().weight();
  }

  /** The places that bounds fix. Absorbed effects take the intercept's part. */
  boolean[] fixed() {
    boolean[] fixed = new boolean[size()];
    for (int j = 0; j < fixed.length; j++) {
      fixed[j] =
          j == 0
              ? !coordinates.model().intercept() || !data.random()
              : net.lower()[j] == net.upper()[j];
    }
    return fixed;
  }

  /** The intercept's place, and then the features' in the data's order. */
  IntStream inOrder() {
    return IntStream.concat(IntStream.of(0), Arrays.stream(EntityData.byFeature(table)));
  }

  boolean unbounded(int place) {
    return net.unbounded(place);
  }

  /** Whether the rows alone must determine a coefficient. */
  boolean unconfined(int place) {
    return coordinates.unpenalised(place) && net.unbounded(place);
  }

  /**
   * The places that count as estimated: all that move but those at a bound, unless it is a smooth's
   * shape.
   */
  IntStream estimated(boolean[] held, double[] x) {
    return inOrder().filter(j -> !held[j] && (net.interior(j, x[j]) || smooths.has(j)));
  }

  double penalty(double[] x) {
    double[] head = Arrays.copyOf(x, size());
    return weight() * (net.ridge().value(head) + net.nonsmooth(head))
        + smooths.penalty().value(head);
  }

  /** Adds the gradient of the penalty's quadratic part to another. */
  double[] plusGradient(double[] gradient, double[] x) {
    double[] sum = plusGivenGradient(gradient, x);
    smooths.penalty().addGradient(x, sum);
    return sum;
  }

  /** The same without the smooths' penalties. */
  double[] plusGivenGradient(double[] gradient, double[] x) {
    return Vectors.plus(
        gradient, weight(), net.ridge().plusGradient(new double[size()], Arrays.copyOf(x, size())));
  }

  /** Adds the Hessian of that part to another. */
  double[] plusHessian(double[] hessian) {
    double[] sum = plusGivenHessian(hessian);
    smooths.penalty().forEachTerm((i, j, term) -> sum[i * size() + j] += term);
    return sum;
  }

  /** The same without the smooths' penalties. */
  double[] plusGivenHessian(double[] hessian) {
    double[] sum = hessian.clone();
    for (int j = 0; j < size(); j++) {
      sum[j * size() + j] += weight() * net.ridge().weights()[j];
    }
    net.ridge().coupling().forEachTerm((i, j, term) -> sum[i * size() + j] += weight() * term);
    return sum;
  }

  /** The L1 term and the bounds, with some places held where they are. */
  ElasticNet limits(double[] x, boolean[] held) {
    double[] lower = net.lower().clone();
    double[] upper = net.upper().clone();
    for (int j = 0; j < held.length; j++) {
      lower[j] = held[j] ? x[j] : lower[j];
      upper[j] = held[j] ? x[j] : upper[j];
    }
    return new ElasticNet(Vectors.times(weight(), net.l1()), Ridge.none(size()), lower, upper);
  }

  /** The standard deviation of a place's column; 1 for the intercept's. */
  double deviation(int place) {
    return place == 0 ? 1 : Math.sqrt(table.populationVariance(place - 1));
  }

  /** A place's column in the data. The intercept counts as one past the last. */
  int feature(int place) {
    return place == 0 ? table.summary().width() : table.columns()[place - 1];
  }

  /** That of the starting model, or else the best one without features. */
  double[] start(Loss loss) {
    Coefficients given = coordinates.model().start();
    if (given != null) {
      return fromModel(given);
    }
    double[] head = new double[size()];
    Arrays.setAll(head, j -> net.clamp(j, 0));
    head[0] =
        coordinates.model().intercept()
            ? loss.constantMargin(data.meanLabel()) - table.meanOffset()
            : constant();
    return head;
  }

  /** The feasible head that is nearest to a model. */
  public double[] fromModel(Coefficients model) {
    double[] head = Starts.from(coordinates, model).clone();
    head[0] =
        coordinates.model().intercept() ? head[0] + Vectors.dot(data.centres(), head) : constant();
    return head;
  }

  /** What the columns that never vary add to a margin, where no intercept makes up for them. */
  private double constant() {
    return coordinates.toStoredByIndex(new double[size()])[0];
  }

  /** Takes a vector that starts with a head. */
  public Coefficients toModel(double[] x) {
    double[] head = Arrays.copyOf(x, size());
    head[0] = coordinates.model().intercept() ? head[0] - Vectors.dot(data.centres(), head) : 0;
    return coordinates.toModel(head);
  }

  /** The derivative of the user's coefficient for a place, in the head. */
  double[] derivative(int place) {
    double[] derivative = new double[size()];
    for (int j = 1; place == 0 && j < size(); j++) {
      derivative[j] = -data.centres()[j] - table.shifts()[j - 1];
    }
    derivative[place] = 1;
    return derivative;
  }
}
