/** The verdict on a fit that no penalty proves: Newton steps in the exact curvature. */
@Internal
@NullMarked
package rpdg.linear.exact;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
