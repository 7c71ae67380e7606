/** The options and the terms that --auto chooses for a table. */
@Internal
@NullMarked
package rpdg.job.auto;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
