/** Whether a fitted model is any good: the reasons to doubt it, and its plots. */
@Internal
@NullMarked
package rpdg.job.review;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
