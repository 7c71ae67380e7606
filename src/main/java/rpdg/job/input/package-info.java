/** An input as rows of cells, each row knowing its place, and the meaning of one cell. */
@Internal
@NullMarked
package rpdg.job.input;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
