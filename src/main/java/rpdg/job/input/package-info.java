/** An input as rows of cells, the meaning of one cell, and the names and limits in messages. */
@Internal
@NullMarked
package rpdg.job.input;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
