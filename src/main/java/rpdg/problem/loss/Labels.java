package rpdg.problem.loss;

/** The labels that a loss is defined for. */
public enum Labels {
  REAL("a finite number"),
  NON_NEGATIVE("0 or more"),
  POSITIVE("above 0"),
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

  public boolean accepts(double label) {
    return Double.isFinite(label)
        && switch (this) {
          case REAL -> true;
          case NON_NEGATIVE -> label >= 0;
          case POSITIVE -> label > 0;
          case BINARY -> label == 0 || label == 1;
          case CLASSES -> label >= 0 && label == (int) label;
        };
  }
}
