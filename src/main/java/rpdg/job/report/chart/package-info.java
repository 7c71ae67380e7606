/** Line charts as SVG and PNG. */
@Internal
@NullMarked
package rpdg.job.report.chart;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
