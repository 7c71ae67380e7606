/**
 * The metric of wide sparse data: the exact curvature, as a product of rows that the driver holds.
 */
@Internal
@NullMarked
package rpdg.linear.gathered;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
