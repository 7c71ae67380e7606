/** What all reading and writing shares: paths, names, limits and JSON. */
@Internal
@NullMarked
package rpdg.job;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
