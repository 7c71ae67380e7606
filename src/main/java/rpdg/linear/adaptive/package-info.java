/**
 * The default schedule: where the proximal Newton loop starts, and which problems it is given in
 * turn.
 */
@Internal
@NullMarked
package rpdg.linear.adaptive;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
