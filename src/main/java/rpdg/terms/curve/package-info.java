/** The splines of smooth terms: their scale, knots and roughness. */
@NullMarked
package rpdg.terms.curve;

import org.jspecify.annotations.NullMarked;
