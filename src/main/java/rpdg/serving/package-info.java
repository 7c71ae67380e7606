/** Scores single rows in a service. Only this jar and Jackson need to be on the class path. */
@NullMarked
package rpdg.serving;

import org.jspecify.annotations.NullMarked;
