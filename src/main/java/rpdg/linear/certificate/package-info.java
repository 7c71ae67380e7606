/**
 * Bounds on the optimum from the gradients of ordinary passes, and estimates where no bound exists.
 */
@Internal
@NullMarked
package rpdg.linear.certificate;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
