package rpdg.job.scoring;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.apache.spark.ml.linalg.Vector;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.Factor;
import rpdg.terms.SparseRow;

/** The features of rows that stand for a mixture of the training rows. */
final class MixedRows {
  private MixedRows() {}

  /** A row whose numbers are at their means, and whose levels are mixed as in training. */
  static Combination typical(Design design) {
    Design whole = design.whole();
    return build(
        design, (row, term) -> whole.terms().get(term).typical(whole.slice(term).start(), row));
  }

  /** A scored row, in which a level that training did not learn is the mixture of the others. */
  static Combination of(TrainedModel model, Vector features) {
    Design design = model.preparation().design();
    Combination given = Combination.of(features);
    if (model.unseen().knows(features)) {
      return design.hidden() == 0 ? given : given.within(0, design.width());
    }
    Design whole = design.whole();
    return build(
        design,
        (row, term) -> {
          Slice slice = whole.slice(term);
          // The hidden features of a scored row follow the others.
          int start = Math.floorMod(slice.start() - design.hidden(), whole.width());
          Combination own = given.within(start, start + slice.width());
          if (whole.terms().get(term) instanceof Factor factor && isNew(factor, own)) {
            factor.typical(slice.start(), row);
          } else {
            for (int i = 0; i < own.size(); i++) {
              row.add(slice.start() + own.indices()[i], own.values()[i]);
            }
          }
        });
  }

  private static boolean isNew(Factor factor, Combination own) {
    if (own.size() == 0) {
      return factor.opened().width() > factor.width();
    }
    List<Double> shares = factor.shares();
    return own.indices()[0] < shares.size() && shares.get(own.indices()[0]) == 0;
  }

  /**
   * Takes what writes each term of the whole design but for the crosses, which follow from them.
   */
  private static Combination build(Design design, ObjIntConsumer<SparseRow> writer) {
    Design whole = design.whole();
    SparseRow row = new SparseRow(whole.terms().size());
    for (int term = 0; term < whole.terms().size(); term++) {
      if (!(whole.terms().get(term) instanceof CrossTerm)) {
        writer.accept(row, term);
        continue;
      }
      // Mixed sides have far more products than a cross has kept.
      for (int index = whole.slice(term).start(); index < whole.slice(term).end(); index++) {
        double product = 1;
        for (int side : whole.multiplicands(index)) {
          product *= row.get(side);
        }
        if (product != 0) {
          row.add(index, product);
        }
      }
    }
    return new Combination(row.indices(), row.values()).within(design.hidden(), whole.width());
  }
}
