package rpdg.job.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Predictions beside what was observed, the least prediction first. */
record Forecasts(List<Forecast> all) {
  /** The weight may include an exposure, by which the other two are then divided. */
  record Forecast(double predicted, double observed, double weight) {}

  static Forecasts sorted(List<Forecast> some) {
    return new Forecasts(
        some.stream().sorted(Comparator.comparingDouble(Forecast::predicted)).toList());
  }

  /** Runs of about equal size. Equal predictions stay together, so there may be fewer. */
  List<Forecasts> groups(int count, ToDoubleFunction<Forecast> size) {
    double total = all.stream().mapToDouble(size).sum();
    List<Forecasts> groups = new ArrayList<>();
    double passed = 0;
    int from = 0;
    int filled = 0;
    for (int to = 1; to <= all.size(); to++) {
      passed += size.applyAsDouble(all.get(to - 1));
      int due = (int) (passed / total * count + 1e-9);
      if (to == all.size() || (due > filled && all.get(to).predicted > all.get(to - 1).predicted)) {
        groups.add(new Forecasts(all.subList(from, to)));
        from = to;
        filled = due;
      }
    }
    return groups;
  }

  double sum(ToDoubleFunction<Forecast> value) {
    return all.stream().mapToDouble(each -> each.weight * value.applyAsDouble(each)).sum();
  }

  double weight() {
    return sum(each -> 1);
  }

  double predicted() {
    return sum(Forecast::predicted) / weight();
  }

  double observed() {
    return sum(Forecast::observed) / weight();
  }

  /** The least residual with at least this share of the weight at or below it. */
  double residual(double share) {
    List<Forecast> ascending =
        all.stream()
            .sorted(Comparator.comparingDouble(each -> each.observed - each.predicted))
            .toList();
    double left = share * weight();
    int at = 0;
    while (at + 1 < ascending.size() && (left -= ascending.get(at).weight) > 0) {
      at++;
    }
    return ascending.get(at).observed - ascending.get(at).predicted;
  }
}
