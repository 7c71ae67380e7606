/** The commands. Their flags, files and exit codes are public; these classes are not. */
@Internal
@NullMarked
package rpdg.cli;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
