/** How it is minimised: the paper's two algorithms, and the loop that every schedule runs in. */
@Internal
@NullMarked
package rpdg.solver;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
