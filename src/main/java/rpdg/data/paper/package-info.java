/** Linear models under the step rules as printed. */
@Internal
@NullMarked
package rpdg.data.paper;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
