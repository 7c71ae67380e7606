package rpdg.linear;

import java.util.List;
import rpdg.problem.Coefficients;
import rpdg.solver.Outcome;

/**
 * A fitted linear model.
 *
 * @param warnings what the user should know about the data or the result, a sentence each
 */
public record LinearFit(Coefficients coefficients, Outcome outcome, List<String> warnings) {}
