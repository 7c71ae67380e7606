/**
 * Estimates how strong each of several quadratic penalties should be: the variances of random
 * effects, and the smoothness of curves.
 */
@NullMarked
package rpdg.linear.strength;

import org.jspecify.annotations.NullMarked;
