package rpdg.problem;

/** The smooth part of the paper's problem (1.1): f = f_1 + ... + f_m. */
public interface Components {
  /** The value and gradient of f at a point. */
  record Evaluation(double value, double[] gradient) {}

  /** The number of components, m. */
  int count();

  /** Reads every component. */
  Evaluation evaluate(double[] x);

  /**
   * Reads one component, and returns its gradient at {@code to} less its gradient at {@code from}.
   * The caller then need not keep a gradient for each component.
   */
  double[] gradientChange(int component, double[] from, double[] to);
}
