/** The files that the commands write and read back: outputs, and registries of versions. */
@Internal
@NullMarked
package rpdg.job.store;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
