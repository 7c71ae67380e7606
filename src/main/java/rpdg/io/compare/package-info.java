/** RPDG against PDG on one problem, as a table, files and a picture. */
@Internal
@NullMarked
package rpdg.io.compare;

import org.jspecify.annotations.NullMarked;
import rpdg.problem.Internal;
