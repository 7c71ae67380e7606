/** The metric of the prox-function, its secant corrections, and the prox step in it. */
@Internal
@NullMarked
package rpdg.linear.metric;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
