/**
 * Dense arithmetic: vector kernels with a plain twin, and a Cholesky factor that can be updated.
 */
@Internal
@NullMarked
package rpdg.linalg;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
