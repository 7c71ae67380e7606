package rpdg.ml.fit;

import rpdg.problem.loss.Measure;

/**
 * What a cross-validation is asked for.
 *
 * @param regParams the penalties to try; empty for a path that ends where the error stops falling
 */
public record FoldRequest(double[] regParams, Selection selection, Measure measure) {}
