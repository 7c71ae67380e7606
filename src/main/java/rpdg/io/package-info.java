/** What all reading and writing shares: paths, names, limits and JSON. */
@Internal
@NullMarked
package rpdg.io;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
