/** The folders that the commands write, whole or not at all. */
@Internal
@NullMarked
package rpdg.job.store;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
