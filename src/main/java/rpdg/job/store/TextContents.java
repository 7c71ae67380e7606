package rpdg.job.store;

import java.io.IOException;
import java.io.Writer;

/** A text file of an output, which is made only when it is asked for. */
interface TextContents {
  void writeTo(Writer out) throws IOException;
}
