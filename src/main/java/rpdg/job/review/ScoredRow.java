package rpdg.job.review;

import java.io.Serializable;

/**
 * A row under a model.
 *
 * @param weight its own, times the number of rows that it stands for
 * @param byTerm what each term adds to the margin; empty for a model of very many
 */
record ScoredRow(double label, double weight, double offset, double[] margins, double[] byTerm)
    implements Serializable {}
