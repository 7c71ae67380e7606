/** From an estimator's Params to a problem, and from its solution to an MLlib model. */
@Internal
@NullMarked
package rpdg.ml.fit;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
