package rpdg.problem;

import org.jspecify.annotations.Nullable;
import rpdg.Internal;

/** The user's data or options are at fault. The message names the cause and the place. */
public class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private transient @Nullable Finding finding;

  /** A refusal that calls features by their numbers, until it is {@link #named}. */
  @Internal
  public BadInputException(Finding finding) {
    super(finding.describe(Naming.NONE));
    this.finding = finding;
  }

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** The same refusal, with any features in it called by their names. */
  @Internal
  public BadInputException named(Naming naming) {
    return finding == null ? this : new BadInputException(finding.describe(naming));
  }
}
