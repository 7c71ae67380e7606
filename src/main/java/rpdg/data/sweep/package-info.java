/** What a task does with a partition's blocks. */
@Internal
@NullMarked
package rpdg.data.sweep;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
