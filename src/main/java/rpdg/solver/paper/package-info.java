/** The step rules as printed, what the theorems promise for them, and Section 4's reductions. */
@Internal
@NullMarked
package rpdg.solver.paper;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
