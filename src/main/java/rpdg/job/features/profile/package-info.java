/** One parallel read of a table that learns what its columns hold and finds its first fault. */
@Internal
@NullMarked
package rpdg.job.features.profile;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
