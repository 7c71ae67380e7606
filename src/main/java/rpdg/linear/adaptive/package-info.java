/** The adaptive schedule: RPDG in stages, with a line search and a duality gap. */
@Internal
@NullMarked
package rpdg.linear.adaptive;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
