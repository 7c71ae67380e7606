/** Spark ML estimators that fit by RPDG and return MLlib's own model classes. */
@NullMarked
package rpdg.ml;

import org.jspecify.annotations.NullMarked;
