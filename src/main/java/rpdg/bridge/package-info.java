/** What the Python package calls, through Py4J or Spark Connect. */
@Internal
@NullMarked
package rpdg.bridge;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
