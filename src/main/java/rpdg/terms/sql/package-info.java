/** The rules of {@code rpdg.terms.cell} in Spark SQL. */
@Internal
@NullMarked
package rpdg.terms.sql;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
