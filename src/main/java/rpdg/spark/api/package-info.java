/** Components of your own, held in an RDD. */
@NullMarked
package rpdg.spark.api;

import org.jspecify.annotations.NullMarked;
