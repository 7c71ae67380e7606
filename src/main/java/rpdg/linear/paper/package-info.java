/** Linear models under the step rules as printed. */
@Internal
@NullMarked
package rpdg.linear.paper;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
