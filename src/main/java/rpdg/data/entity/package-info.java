/** Rows in the order of their largest entity term, and the sweeps that eliminate its effects. */
@NullMarked
package rpdg.data.entity;

import org.jspecify.annotations.NullMarked;
