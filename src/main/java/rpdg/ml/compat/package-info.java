/** The calls that differ between versions of Spark or Scala. */
@Internal
@NullMarked
package rpdg.ml.compat;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
