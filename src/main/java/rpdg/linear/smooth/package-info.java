/** Chooses how smooth the curves of a model are, before the solver fits and proves it. */
@NullMarked
package rpdg.linear.smooth;

import org.jspecify.annotations.NullMarked;
