/** RPDG against PDG on one problem, as a table, files and a picture. */
@Internal
@NullMarked
package rpdg.job.report;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
