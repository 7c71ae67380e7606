/** Sweeps that read every row, one at a time, with margins in twice a double's precision. */
@Internal
@NullMarked
package rpdg.data.exact;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
