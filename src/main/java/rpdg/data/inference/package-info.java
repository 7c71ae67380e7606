/** The sums over rows and clusters that standard errors are made of. */
@Internal
@NullMarked
package rpdg.data.inference;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
