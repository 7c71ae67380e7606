package rpdg.terms;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Takes one number from each row of one table. */
public interface ValueReader extends Serializable {
  double value(@Nullable Object[] cells);
}
