/** CSV and LIBSVM files as tables, read in parallel pieces. */
@Internal
@NullMarked
package rpdg.job.input.text;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
