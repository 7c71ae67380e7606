/** Standard errors and tests for a fitted model of one output. */
@Internal
@NullMarked
package rpdg.linear.inference;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
