/**
 * From a row's cells to its features: one {@link rpdg.terms.Term} for each kind. Reading stored
 * terms and encoding a row need no library but Jackson.
 */
@Internal
@NullMarked
package rpdg.terms;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
