package rpdg.job.input;

import java.io.Serializable;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** What a task learns of its rows. */
public interface Survey extends Serializable {
  /** Takes in the next row and returns it. Gives null after the last, or at a fault. */
  @Nullable InputRow takeNext(Iterator<InputRow> rows);

  /** The refusal that ended the survey early. */
  @Nullable String fault();
}
