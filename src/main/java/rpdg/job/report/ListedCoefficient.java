package rpdg.job.report;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.Coefficients;

/** A coefficient that the report shows. */
record ListedCoefficient(int output, int column, double value) {
  /** At most so many that are not 0 and not a curve's, the largest first. */
  static List<ListedCoefficient> largest(TrainedModel model, int most) {
    Coefficients all = model.coefficients();
    BitSet basis = BasisFunctions.of(model.preparation().design());
    Comparator<ListedCoefficient> bySize =
        Comparator.comparingDouble(entry -> Math.abs(entry.value));
    PriorityQueue<ListedCoefficient> kept = new PriorityQueue<>(bySize);
    for (int output = 0; output < all.outputs(); output++) {
      for (int i = 0; i < all.columns().length; i++) {
        if (all.values()[output][i] != 0 && !basis.get(all.columns()[i])) {
          kept.add(new ListedCoefficient(output, all.columns()[i], all.values()[output][i]));
        }
        if (kept.size() > most) {
          kept.remove();
        }
      }
    }
    return kept.stream().sorted(bySize.reversed()).toList();
  }

  /** Its feature, and its class where the model has a row for each. */
  String name(TrainedModel model) {
    String feature = model.preparation().design().feature(column);
    return model.coefficients().outputs() > 1
        ? feature + " → " + model.preparation().label().classes().get(output)
        : feature;
  }
}
