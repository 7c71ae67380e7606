/** The rules of {@code rpdg.terms.cell} in SQL, and what its dialects say differently. */
@Internal
@NullMarked
package rpdg.terms.sql;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
