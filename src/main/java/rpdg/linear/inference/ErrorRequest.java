package rpdg.linear.inference;

import rpdg.data.inference.Likelihood;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;

/**
 * What standard errors are wanted of.
 *
 * @param model as it was fitted, with its redundant features fixed at 0
 * @param asked the bounds without those
 */
public record ErrorRequest(ModelSpec model, Bounds asked, Likelihood likelihood, ErrorKind kind) {}
