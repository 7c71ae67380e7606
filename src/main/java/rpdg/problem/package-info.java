/**
 * What is minimised: the layout of a model, its bounds, and the interface to a sum of components.
 */
@Internal
@NullMarked
package rpdg.problem;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
