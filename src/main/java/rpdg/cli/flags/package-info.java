/** The table of options as picocli takes it. */
@Internal
@NullMarked
package rpdg.cli.flags;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
