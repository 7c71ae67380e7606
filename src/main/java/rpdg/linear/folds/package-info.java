/** Fits that each leave out one fold of the same cached rows, and share their passes. */
@Internal
@NullMarked
package rpdg.linear.folds;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
