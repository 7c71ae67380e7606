/** From an estimator's Params to a path of fits, and from their solutions to MLlib models. */
@Internal
@NullMarked
package rpdg.ml.fit;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
