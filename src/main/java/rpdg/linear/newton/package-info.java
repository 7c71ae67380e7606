/**
 * The proximal Newton loop, what it asks of its parts, and the active-set method that they share.
 */
@Internal
@NullMarked
package rpdg.linear.newton;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
