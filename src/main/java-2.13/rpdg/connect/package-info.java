/** Plugins for a Spark Connect server, to be named in {@code spark.connect.ml.backend.classes}. */
@NullMarked
package rpdg.connect;

import org.jspecify.annotations.NullMarked;
