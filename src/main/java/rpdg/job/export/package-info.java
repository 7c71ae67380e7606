/** A model as one query, put together from the SQL that its terms give. */
@Internal
@NullMarked
package rpdg.job.export;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
