/** CSV and LIBSVM files as tables, read in parallel pieces. */
@Internal
@NullMarked
package rpdg.io.text;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
