package rpdg.problem.loss;

/** The labels that a loss is defined for. */
public enum Labels {
  /** On the margin's own scale. */
  REAL("a finite number"),
  /** Under another link than the identity. */
  SIGNED("a finite number"),
  NON_NEGATIVE("0 or more"),
  POSITIVE("above 0"),
  PROPORTION("from 0 to 1"),
  BINARY("0 or 1"),
  CLASSES("a whole number from 0");

  private final String requirement;

  Labels(String requirement) {
    this.requirement = requirement;
  }

  /** Completes the sentence "A label must be ...". */
  public String requirement() {
    return requirement;
  }

  /** Whether they are classes, or shares of one, so that they have no unit. */
  public boolean ofClasses() {
    return this == PROPORTION || this == BINARY || this == CLASSES;
  }

  /** See {@link Loss#outward}. It holds for a margin that rises with the label. */
  int outward(double label) {
    return switch (this) {
      case BINARY, PROPORTION -> label == 1 ? 1 : label == 0 ? -1 : 0;
      case NON_NEGATIVE -> label == 0 ? -1 : 0;
      default -> 0;
    };
  }

  public boolean accepts(double label) {
    return Double.isFinite(label)
        && switch (this) {
          case REAL, SIGNED -> true;
          case NON_NEGATIVE -> label >= 0;
          case POSITIVE -> label > 0;
          case PROPORTION -> label >= 0 && label <= 1;
          case BINARY -> label == 0 || label == 1;
          case CLASSES -> label >= 0 && label == (int) label;
        };
  }
}
