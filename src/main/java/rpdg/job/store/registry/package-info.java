/** Published versions of a model, and the pointer to the current one. */
@Internal
@NullMarked
package rpdg.job.store.registry;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
