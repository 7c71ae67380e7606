/** A fitted model with its preparation: storing it, predicting and measuring. */
@Internal
@NullMarked
package rpdg.io.model;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
