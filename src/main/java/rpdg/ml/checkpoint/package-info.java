/** A solver's state on storage, from which a killed run continues. */
@Internal
@NullMarked
package rpdg.ml.checkpoint;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
