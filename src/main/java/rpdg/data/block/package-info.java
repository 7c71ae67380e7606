/** Rows packed into blocks: how they are read, counted, stored and walked through. */
@Internal
@NullMarked
package rpdg.data.block;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
