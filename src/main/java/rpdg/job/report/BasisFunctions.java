package rpdg.job.report;

import java.util.BitSet;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.Factor;
import rpdg.terms.Term;
import rpdg.terms.cell.Variable;

/** The features that mean something only as a curve, and which the report therefore never lists. */
final class BasisFunctions {
  private BasisFunctions() {}

  static BitSet of(Design design) {
    BitSet features = new BitSet();
    design.slices(BasisFunctions::has).forEach(slice -> features.set(slice.start(), slice.end()));
    return features;
  }

  /** They are several features of the same numbers, other than levels, or their products. */
  private static boolean has(Term term) {
    if (term instanceof CrossTerm cross) {
      return cross.sides().stream()
          .flatMap(side -> side.terms().stream())
          .anyMatch(BasisFunctions::has);
    }
    return term.width() > 1
        && !(term instanceof Factor)
        && term.variables().stream().anyMatch(Variable::valued);
  }
}
