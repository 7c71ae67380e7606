/** The metric of the prox-function, its secant corrections, and the prox step in it. */
@Internal
@NullMarked
package rpdg.solver.metric;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
