/**
 * Typed accessors of the Params that all the estimators share. Only this library implements these
 * interfaces.
 */
@NullMarked
package rpdg.ml.param;

import org.jspecify.annotations.NullMarked;
