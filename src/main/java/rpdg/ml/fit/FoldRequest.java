package rpdg.ml.fit;

import rpdg.problem.loss.Measure;

/**
 * What a cross-validation is asked for.
 *
 * @param regParams the penalties to try; empty for a path that ends where the error stops falling
 * @param forward whether the folds are periods, each to be predicted from those before it
 */
public record FoldRequest(
    double[] regParams, Selection selection, Measure measure, boolean forward) {}
