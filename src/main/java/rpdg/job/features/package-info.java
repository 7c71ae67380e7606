/** From a table to feature vectors, by a preparation that is stored with the model. */
@Internal
@NullMarked
package rpdg.job.features;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
