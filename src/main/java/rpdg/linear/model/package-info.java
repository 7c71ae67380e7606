/** A linear model as the solver sees it: its coordinates, and its loss as a sum of components. */
@Internal
@NullMarked
package rpdg.linear.model;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
