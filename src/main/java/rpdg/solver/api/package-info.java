/** RPDG and PDG as printed, for any sum of convex components. */
@NullMarked
package rpdg.solver.api;

import org.jspecify.annotations.NullMarked;
