/** Components as cached RDD partitions. */
@Internal
@NullMarked
package rpdg.spark;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
