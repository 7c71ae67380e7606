/** Generalised linear models as statisticians state them: a distribution and a link. */
@Internal
@NullMarked
package rpdg.problem.glm;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
