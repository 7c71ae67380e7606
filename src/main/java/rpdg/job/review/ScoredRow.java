package rpdg.job.review;

import org.jspecify.annotations.Nullable;

/**
 * A row under a model.
 *
 * @param weight its own, times the number of rows that it stands for
 * @param stands that number
 * @param byTerm what each term adds to the margin; empty for a model of very many
 * @param numbers with {@code levels}, its plain cells in the columns of curves; NaN for a gap
 */
record ScoredRow(
    double label,
    double weight,
    double stands,
    double offset,
    double[] margins,
    double[] byTerm,
    double[] numbers,
    @Nullable String[] levels) {
  ScoredRow standingFor(double rows) {
    return new ScoredRow(label, weight * rows, rows, offset, margins, byTerm, numbers, levels);
  }
}
