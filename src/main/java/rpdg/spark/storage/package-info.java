/** Paths and whole-or-absent files on Hadoop's file systems. */
@Internal
@NullMarked
package rpdg.spark.storage;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
