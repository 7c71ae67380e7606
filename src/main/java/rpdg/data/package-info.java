/** The training rows: their blocks, their statistics and the sweeps over them. */
@Internal
@NullMarked
package rpdg.data;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
