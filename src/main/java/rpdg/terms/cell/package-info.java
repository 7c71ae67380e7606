/** What one cell means: a gap, a number, a date, a level or words. */
@Internal
@NullMarked
package rpdg.terms.cell;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
