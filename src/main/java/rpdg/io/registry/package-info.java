/** Published versions of a model, and the pointer to the current one. */
@Internal
@NullMarked
package rpdg.io.registry;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
