/** Entities, such as users or firms, each of which has effects of its own. */
@NullMarked
package rpdg.problem.entity;

import org.jspecify.annotations.NullMarked;
