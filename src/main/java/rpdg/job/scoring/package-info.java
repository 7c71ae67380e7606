/** A fitted model with its preparation: storing it, predicting and measuring. */
@Internal
@NullMarked
package rpdg.job.scoring;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
