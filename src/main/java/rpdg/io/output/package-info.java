/** The folders that the commands write, whole or not at all. */
@Internal
@NullMarked
package rpdg.io.output;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
