package rpdg.job.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import rpdg.job.auto.TrialFit.Addition;
import rpdg.linalg.Vectors;

/**
 * One model, fitted once for each fold of a sample, so that every row has a held-out loss. One fold
 * may be hidden: it is fitted like the others, but has no say in any choice.
 */
final class TrialFolds {
  static final int NONE_HIDDEN = -1;

  /** The strengths of penalty that are tried, in rows. */
  private static final double[] STRENGTHS = {1000, 100, 10, 1, 0.1};

  final SearchRows rows;
  final SearchLoss loss;

  /** The rows whose losses count. */
  final int[] voters;

  private final List<TrialFit> fits;
  private final BooleanSupplier late;

  /** The finest basis of each term that was accepted, with its present strength. */
  private final List<Addition> accepted = new ArrayList<>();

  private double[] losses;

  /**
   * What a change gains on held-out rows.
   *
   * @param t the gain in its standard errors
   */
  record Gain(double amount, double t) {}

  /** A basis at the strength that gained most, with each fold's step and each row's loss. */
  record Tryout(TrialBasis basis, Gain gain, List<Addition> additions, double[] losses) {}

  TrialFolds(SearchRows rows, SearchLoss loss, int hidden, BooleanSupplier late) {
    this.rows = rows;
    this.loss = loss;
    this.late = late;
    voters = IntStream.range(0, rows.size()).filter(row -> rows.fold(row) != hidden).toArray();
    fits = Arrays.stream(rows.folds()).mapToObj(k -> new TrialFit(rows, loss, k, hidden)).toList();
    losses = score(k -> List.of());
  }

  /** The folds are independent, so running them side by side changes no result. */
  private <T> List<T> each(IntFunction<T> ofFold) {
    return IntStream.range(0, fits.size()).parallel().mapToObj(ofFold).toList();
  }

  private void change(IntConsumer ofFold) {
    IntStream.range(0, fits.size()).parallel().forEach(ofFold);
    losses = score(k -> List.of());
  }

  private double[] score(IntFunction<List<Addition>> ofFold) {
    double[] all = new double[rows.size()];
    IntStream.range(0, fits.size())
        .parallel()
        .forEach(k -> fits.get(k).score(ofFold.apply(k), all));
    return all;
  }

  double error() {
    return Arrays.stream(voters).mapToDouble(row -> losses[row]).sum();
  }

  /** The curvature of one of the table's rows, in the mean of all their losses. */
  double rowShare() {
    double unit = fits.stream().mapToDouble(fit -> fit.unit).average().orElseThrow();
    return unit * rows.share() / Arrays.stream(rows.weights()).sum();
  }

  /** Each row's weighted loss, under the fit that has not seen it. */
  double[] losses() {
    return losses;
  }

  /** Each row's margins, from the fit that has not seen it. */
  double[][] heldMargins() {
    double[][] all = new double[rows.size()][loss.outputs()];
    fits.forEach(fit -> Arrays.stream(fit.held).forEach(row -> fit.margins(row, all[row])));
    return all;
  }

  /** Fits some bases under one strength of penalty, together with all that the model has. */
  void refit(List<TrialBasis> bases, double strength) {
    change(
        k -> {
          bases.forEach(basis -> fits.get(k).penalise(basis, strength));
          fits.get(k).refit(late);
        });
  }

  /**
   * Fits all terms together. A term's penalty suited the noise that was left when it came, so it is
   * weakened where that now removes some share of the loss. Else a later term would take that gain.
   */
  void settle(double share) {
    change(k -> fits.get(k).refit(late));
    boolean weakened = false;
    for (int at = 0; at < accepted.size() && !late.getAsBoolean(); at++) {
      Addition own = accepted.get(at);
      Tryout again = attempt(own.basis());
      if (again.gain.amount > share * error()) {
        double strength = Math.min(own.strength(), again.additions.get(0).strength()) / 10;
        accepted.set(at, new Addition(own.basis(), strength, own.coefficients()));
        fits.forEach(fit -> fit.penalise(own.basis(), strength));
        weakened = true;
      }
    }
    if (weakened) {
      change(k -> fits.get(k).refit(late));
    }
  }

  /** Weakens the penalty for as long as that gains. */
  Tryout attempt(TrialBasis basis) {
    List<DoubleFunction<Addition>> steps = each(k -> fits.get(k).propose(basis));
    Tryout best = new Tryout(basis, new Gain(Double.NEGATIVE_INFINITY, 0), List.of(), losses);
    for (double strength : STRENGTHS) {
      List<Addition> additions = each(k -> steps.get(k).apply(strength));
      double[] after = score(k -> List.of(additions.get(k)));
      Gain gain = gain(losses, after);
      if (!(gain.amount > best.gain.amount)) {
        break;
      }
      best = new Tryout(basis, gain, additions, after);
    }
    return best;
  }

  void accept(Tryout attempt) {
    change(k -> fits.get(k).add(attempt.additions.get(k)));
    accepted.add(attempt.additions.get(0));
  }

  /** Accepts a finer basis for the latest term. */
  void refine(Tryout attempt) {
    accepted.remove(accepted.size() - 1);
    accept(attempt);
  }

  Gain gain(double[] before, double[] after) {
    return gain(rows, voters, before, after);
  }

  /** A few units say little of their own spread, so the error is at least that of single rows. */
  static Gain gain(SearchRows rows, int[] voters, double[] before, double[] after) {
    double sum = Arrays.stream(voters).mapToDouble(row -> before[row] - after[row]).sum();
    double[] byUnit = new double[Arrays.stream(rows.units()).max().orElseThrow() + 1];
    double byRows = 0;
    for (int row : voters) {
      double deviation = before[row] - after[row] - sum / voters.length;
      byUnit[rows.units()[row]] += deviation;
      byRows += deviation * deviation;
    }
    return new Gain(sum, sum / Math.max(Math.sqrt(byRows), Vectors.norm(byUnit)));
  }
}
