/** An input of any format as rows of cells, and reads of those rows. */
@Internal
@NullMarked
package rpdg.job.input;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
