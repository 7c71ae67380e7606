/** Fitting a linear model to partitions of rows, by either schedule. */
@Internal
@NullMarked
package rpdg.linear;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
