/**
 * Fits models with random or absorbed effects, by Newton's method with the largest term eliminated.
 */
@NullMarked
package rpdg.linear.entity;

import org.jspecify.annotations.NullMarked;
