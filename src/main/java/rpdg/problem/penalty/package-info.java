/** Penalties: what is added to the loss, and the box around the coefficients. */
@Internal
@NullMarked
package rpdg.problem.penalty;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
