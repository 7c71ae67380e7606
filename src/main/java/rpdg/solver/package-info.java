/** How it is minimised: the paper's two algorithms, and what every schedule takes and reports. */
@Internal
@NullMarked
package rpdg.solver;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
