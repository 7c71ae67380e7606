package rpdg.linear.inference;

import java.util.Locale;

/** What standard errors assume about the noise. */
public enum ErrorKind {
  /** Rows are independent, and have the family's variance. */
  MODEL,
  /** Rows are independent. */
  ROBUST,
  /** Clusters are independent. */
  CLUSTERED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
