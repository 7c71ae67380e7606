/** Losses of a row's margins, and the families that apply them to batches of rows. */
@Internal
@NullMarked
package rpdg.problem.loss;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
