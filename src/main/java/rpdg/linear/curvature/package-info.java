/**
 * HessianBlocks models in ordinary precision, and the one of dense blocks and secants with its step
 * solvers.
 */
@Internal
@NullMarked
package rpdg.linear.curvature;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
