/**
 * The table of options. Each is one entry in one of the classes named {@code *Entries}. The flags,
 * the Params, Python's keywords and docs/options.md follow from the entries.
 */
@Internal
@NullMarked
package rpdg.option;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
