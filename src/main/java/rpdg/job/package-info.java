/** The runs behind the commands: training, validation, retraining and comparing methods. */
@Internal
@NullMarked
package rpdg.job;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
