/** Row blocks, column statistics and the kernels over them. */
@Internal
@NullMarked
package rpdg.data;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
