/**
 * The proximal Newton loop in the exact curvature, which judges the fits that no penalty proves.
 */
@Internal
@NullMarked
package rpdg.linear.exact;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
