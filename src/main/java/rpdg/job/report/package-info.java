/** Results as people read them: verdicts, tables, charts and the HTML report. It writes no file. */
@Internal
@NullMarked
package rpdg.job.report;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
