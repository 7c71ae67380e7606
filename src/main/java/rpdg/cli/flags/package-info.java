/** Groups of options that commands share. */
@Internal
@NullMarked
package rpdg.cli.flags;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
