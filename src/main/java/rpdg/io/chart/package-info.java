/** Line charts as SVG and PNG. */
@Internal
@NullMarked
package rpdg.io.chart;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
