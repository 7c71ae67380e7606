package rpdg.job.gate;

import static rpdg.job.gate.Findings.number;
import static rpdg.job.gate.Findings.percent;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Preparation;
import rpdg.job.features.Target;
import rpdg.job.scoring.WarmStart;
import rpdg.problem.Coefficients;
import rpdg.terms.Design;
import rpdg.terms.cell.Words;

/**
 * Sets tonight's rows beside the figures of the current version's, both as that version reads them.
 * A gross loss is a fault whatever it does to the model. A lesser change is weighed by how far it
 * moves the new model's margins on the earlier rows, which tonight's rows cannot show.
 */
final class InputDrift {
  /** With fewer rows than this, a level, a class or a column's values may be absent by chance. */
  private static final double LEAST_ROWS = 10;

  /** A level or a class is gone when it keeps less than this of its share. */
  private static final double KEPT = 0.2;

  /** The share of the rows that is a large part of a population, and the least that is a part. */
  private static final double LARGE_PART = 0.2;

  private static final double LEAST_PART = 0.02;

  /** New levels may take the place of old ones in this share of the rows, as a window moves. */
  private static final double TURNOVER = 1.0 / 3;

  /** The factors by which a deviation changes with the unit: a label's, and a column's. */
  private static final double LABEL_SCALE = 1.5;

  private static final double COLUMN_SCALE = 3;

  /** A column has changed when its mean or its deviation moves by this share of the deviation. */
  private static final double CHANGED = 0.25;

  private final Incumbent current;
  private final RowFigures before;
  private final RowFigures now;
  private final Findings findings;
  private final Design design;

  /** The product of the two row counts over their sum, which sets a difference's standard error. */
  private final double rows;

  /** For each column that changed, the mean square by which it moves each margin. */
  private final Map<String, double[]> moves = new LinkedHashMap<>();

  InputDrift(Incumbent current, RowFigures before, RowFigures now, Findings findings) {
    this.current = current;
    this.before = before;
    this.now = now;
    this.findings = findings;
    design = current.model().preparation().design();
    rows = 1 / (1.0 / before.rows() + 1.0 / now.rows());
  }

  void label() {
    Target label = current.model().preparation().label();
    double[] shares = before.classShares();
    for (int k = 0; k < shares.length; k++) {
      String name = Words.quote(label.classes().get(k));
      boolean gone = gone(shares[k], now.classShares()[k]);
      if (gone || (shares.length == 2 && k == 1)) {
        findings.change("Class " + name, percent(shares[k]), percent(now.classShares()[k]));
      }
      if (gone) {
        findings.fault(
            "class %s has %s of the rows, where it had %s for %s",
            name, percent(now.classShares()[k]), percent(shares[k]), current.name());
      }
    }
    if (shares.length == 0) {
      findings.change("Mean of the label", before.label().mean(), now.label().mean());
      findings.change("Standard deviation of the label", before.label().sd(), now.label().sd());
      if (before.label().scaleDiffers(now.label(), LABEL_SCALE, rows)) {
        rescaled("the label", before.label(), now.label());
      }
    }
  }

  /**
   * Checks each column but those of time, which a moving window changes every night.
   *
   * @param arrivals the share of tonight's rows that each column has in levels that are new
   */
  void columns(Contender tonight, Map<String, Double> arrivals) {
    Preparation preparation = current.model().preparation();
    Coefficients fitted = new WarmStart(tonight.model(), preparation).coefficients();
    Map<String, List<Integer>> byColumn =
        before.features().keySet().stream()
            .filter(at -> !timed(at, tonight.timeColumn()))
            .collect(
                Collectors.groupingBy(
                    at -> design.terms().get(design.termOf(at)).plainName(),
                    LinkedHashMap::new,
                    Collectors.toList()));

    byColumn.forEach(
        (column, features) -> {
          List<Integer> levels =
              features.stream().filter(at -> design.levelled(design.termOf(at))).toList();
          levels(column, levels, arrivals.getOrDefault(column, 0.0));
          features.stream().filter(at -> !design.unitless(at)).forEach(at -> values(at, fitted));
        });
  }

  private boolean timed(int feature, @Nullable String timeColumn) {
    Design whole = design.whole();
    return Arrays.stream(design.multiplicands(feature))
        .mapToObj(part -> whole.terms().get(whole.termOf(part)).variables())
        .flatMap(List::stream)
        .anyMatch(each -> each.dated() || each.column().equalsIgnoreCase(timeColumn));
  }

  private void levels(String column, List<Integer> levels, double arrived) {
    List<Integer> gone =
        levels.stream().filter(at -> gone(then(at).mean(), today(at).mean())).toList();
    double lost = gone.stream().mapToDouble(at -> then(at).mean() - today(at).mean()).sum();
    boolean varied = levels.stream().filter(at -> then(at).mean() > 0).count() > 1;
    if (gone.isEmpty() || !varied) {
      return;
    }
    String count = Words.count(gone.size(), "level");
    findings.change(
        "Rows in the %s of %s that went".formatted(count, Words.quote(column)),
        percent(gone.stream().mapToDouble(at -> then(at).mean()).sum()),
        percent(gone.stream().mapToDouble(at -> today(at).mean()).sum()));
    if (lost < LEAST_PART || (lost <= TURNOVER && 2 * arrived >= lost)) {
      return;
    }
    if (lost >= LARGE_PART) {
      findings.fault(
          "column %s has lost %s, which held %s of the rows of %s",
          Words.quote(column), count, percent(lost), current.name());
    }
    // The new model scores the rows of those levels like typical ones.
    Coefficients effects = current.model().coefficients();
    for (int k = 0; k < effects.outputs(); k++) {
      int output = k;
      double typical =
          levels.stream().mapToDouble(at -> today(at).mean() * effects.get(output, at)).sum()
              / levels.stream().mapToDouble(at -> today(at).mean()).sum();
      for (int at : gone) {
        move(column)[k] += then(at).mean() * Math.pow(effects.get(k, at) - typical, 2);
      }
    }
  }

  private void values(int at, Coefficients fitted) {
    ValueFigures then = then(at);
    ValueFigures today = today(at);
    // The kurtosis of a column that is constant but for r rows is about the rows over r.
    boolean known = then.kurtosis() * LEAST_ROWS <= Math.min(before.rows(), now.rows());
    boolean changed =
        then.spreadDiffers(today, 1 + CHANGED, rows) || then.meanDiffers(today, CHANGED, rows);
    if (!changed || (!known && today.sd() == 0)) {
      return;
    }
    String name = Words.quote(design.feature(at));
    findings.change("Mean of " + name, then.mean(), today.mean());
    findings.change("Standard deviation of " + name, then.sd(), today.sd());
    boolean ofVector = design.terms().get(design.termOf(at)).firstNumber().isPresent();
    if (!ofVector && then.scaleDiffers(today, COLUMN_SCALE, rows)) {
      rescaled("column " + name, then, today);
    }
    Coefficients effects = current.model().coefficients();
    double square = then.sd() * then.sd() + Math.pow(then.mean() - today.mean(), 2);
    for (int k = 0; k < Math.min(effects.outputs(), fitted.outputs()); k++) {
      move(design.feature(at))[k] += square * Math.pow(fitted.get(k, at) - effects.get(k, at), 2);
    }
  }

  /** The root mean square by which the changes move each margin; empty if nothing changed. */
  double[] marginError() {
    return IntStream.range(0, moves.isEmpty() ? 0 : current.model().coefficients().outputs())
        .mapToDouble(k -> Math.sqrt(moves.values().stream().mapToDouble(move -> move[k]).sum()))
        .toArray();
  }

  /** The column that adds most to the {@link #marginError}. */
  String culprit() {
    return Collections.max(
            moves.entrySet(),
            Comparator.comparingDouble(move -> Arrays.stream(move.getValue()).sum()))
        .getKey();
  }

  private void rescaled(String what, ValueFigures then, ValueFigures today) {
    findings.fault(
        "%s has a standard deviation of %s, where it had %s for %s",
        what, number(today.sd()), number(then.sd()), current.name());
  }

  private boolean gone(double share, double left) {
    return share * Math.min(before.rows(), now.rows()) >= LEAST_ROWS && left < KEPT * share;
  }

  private double[] move(String column) {
    return moves.computeIfAbsent(
        column, key -> new double[current.model().coefficients().outputs()]);
  }

  private ValueFigures then(int feature) {
    return Objects.requireNonNull(before.features().get(feature));
  }

  private ValueFigures today(int feature) {
    return Objects.requireNonNull(now.features().get(feature));
  }
}
