/** The adaptive schedule: RPDG in stages, with a safeguard and a duality gap. */
@Internal
@NullMarked
package rpdg.solver.stages;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
