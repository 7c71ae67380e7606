/** What a metric is, and the one of dense blocks and secants, with the prox step in it. */
@Internal
@NullMarked
package rpdg.linear.metric;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
