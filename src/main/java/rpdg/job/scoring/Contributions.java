package rpdg.job.scoring;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import rpdg.job.features.Preparation;
import rpdg.problem.Coefficients;
import rpdg.spark.Observation;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.EntityTerm;
import rpdg.terms.SmoothTerm;
import rpdg.terms.Term;

/**
 * Splits a row's margins among the parts of a model, which are its {@link #slices} and then the
 * entity terms. A result has all outputs of the first part, then those of the next.
 */
public final class Contributions implements Serializable {
  private static final long serialVersionUID = 1;

  private final TrainedModel model;
  private final List<Slice> slices;

  /** By term of the whole design. A hidden side belongs to the first cross that has it. */
  private final int[] partOfTerm;

  public Contributions(TrainedModel model) {
    this.model = model;
    Design design = model.preparation().design();
    Design whole = design.whole();
    partOfTerm = new int[whole.terms().size()];
    int hidden = partOfTerm.length - design.terms().size();
    slices = slices(model.preparation());
    int part = slices.size() - 1;
    for (int term = design.terms().size() - 1; term >= 0; term--) {
      part -= slices.get(part).contains(design.slice(term).start()) ? 0 : 1;
      partOfTerm[hidden + term] = part;
      for (Slice side : design.sides(term)) {
        if (side.start() < design.hidden()) {
          Arrays.fill(
              partOfTerm, whole.termOf(side.start()), whole.termOf(side.end() - 1) + 1, part);
        }
      }
    }
  }

  /**
   * The design's groups, but a surface has the curves with it that it added to the formula. Apart,
   * they may be huge and cancel.
   */
  public static List<Slice> slices(Preparation preparation) {
    Design design = preparation.design();
    Deque<Slice> slices = new ArrayDeque<>();
    for (Slice group : design.groups()) {
      Term own = design.terms().get(design.termOf(group.start()));
      int start = group.start();
      while (own instanceof CrossTerm
          && SmoothTerm.makes(own)
          && !slices.isEmpty()
          && design.terms().get(design.termOf(slices.getLast().start())) instanceof SmoothTerm
          && !preparation.formula().contains(slices.getLast().name())) {
        start = slices.removeLast().start();
      }
      slices.add(new Slice(group.name(), start, group.end() - start));
    }
    return List.copyOf(slices);
  }

  public List<String> names() {
    return Stream.concat(
            slices.stream().map(Slice::name),
            model.entities().terms().stream().map(EntityTerm::name))
        .toList();
  }

  /** What each part adds. With the intercepts and the offset, they sum to the margins. */
  public double[] of(Observation row) {
    UnseenLevels levels = model.unseen();
    double[] parts =
        levels.knows(row.features)
            ? ofFeatures(Combination.of(row.features))
            : split(
                levels.design(), levels.coefficients(), Combination.of(levels.open(row.features)));
    int outputs = model.coefficients().outputs();
    int first = slices.size();
    for (int term = 0; term < model.entities().terms().size(); term++) {
      double effect = model.entities().of(term, row.membership, row.features);
      Arrays.fill(parts, (first + term) * outputs, (first + term + 1) * outputs, effect);
    }
    return parts;
  }

  /** The same for a typical row, whose entities are new. */
  double[] typical() {
    return ofFeatures(MixedRows.typical(model.preparation().design()));
  }

  private double[] ofFeatures(Combination features) {
    return split(model.preparation().design(), model.coefficients(), features);
  }

  /** Takes the model's own design, or one that has the hidden sides too. */
  private double[] split(Design design, Coefficients coefficients, Combination features) {
    int outputs = coefficients.outputs();
    int count = slices.size() + model.entities().terms().size();
    int hidden = partOfTerm.length - design.terms().size();
    double[] parts = new double[count * outputs];
    int[] listed = coefficients.columns();
    int start = 0;
    int end = 0;
    // The hidden features of a scored row lie past the design's own.
    for (int i = 0; i < features.size() && features.indices()[i] < design.width(); i++) {
      int index = features.indices()[i];
      int at = listed.length == design.width() ? index : Arrays.binarySearch(listed, index);
      if (at >= 0 && index >= end) {
        int term = design.termOf(index);
        start = outputs * partOfTerm[hidden + term];
        end = design.slice(term).end();
      }
      for (int output = 0; at >= 0 && output < outputs; output++) {
        parts[start + output] += coefficients.values()[output][at] * features.values()[i];
      }
    }
    return parts;
  }
}
