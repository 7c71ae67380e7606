/**
 * The simple part of the paper's problem: the set X, the term h, the function omega and its norm.
 */
@NullMarked
package rpdg.problem.geometry;

import org.jspecify.annotations.NullMarked;
