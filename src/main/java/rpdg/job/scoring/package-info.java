/** A fitted model with its preparation: predicting, measuring and starting from it. */
@Internal
@NullMarked
package rpdg.job.scoring;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
