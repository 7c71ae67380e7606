/**
 * From a formula's text to the terms that it asks for. {@link rpdg.job.formula.FormulaParser} reads
 * any expression in R's grammar, {@link rpdg.job.formula.TermAlgebra} multiplies it out, and {@link
 * rpdg.job.formula.Operands} gives each function its meaning. Nothing here needs Spark.
 */
@Internal
@NullMarked
package rpdg.job.formula;

import org.jspecify.annotations.NullMarked;
import rpdg.Internal;
