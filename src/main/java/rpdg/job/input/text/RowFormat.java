package rpdg.job.input.text;

import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputRow;

/** How the lines of one file become rows. */
interface RowFormat extends Serializable {
  /** Returns a source of rows, which gives null after the last. */
  Supplier<@Nullable InputRow> rows(Lines lines);
}
