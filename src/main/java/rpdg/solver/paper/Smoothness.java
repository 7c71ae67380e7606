package rpdg.solver.paper;

import java.util.Arrays;

/**
 * Lipschitz constants of gradients, or bounds on them.
 *
 * @param components the paper's L_i
 * @param whole the paper's L_f, of the sum
 */
public record Smoothness(double[] components, double whole) {
  public Smoothness {
    whole = Math.min(whole, Arrays.stream(components).sum());
  }

  /** Takes L_f = L, which always holds. */
  public Smoothness(double[] components) {
    this(components, Double.POSITIVE_INFINITY);
  }

  /** The paper's L, the sum of all L_i. */
  public double total() {
    return Arrays.stream(components).sum();
  }

  /** Raises the constants, which keeps them true, until L is at least this. */
  Smoothness atLeast(double total) {
    double lack = Math.max(0, total - total());
    return new Smoothness(
        Arrays.stream(components).map(l -> l + lack / components.length).toArray(), whole + lack);
  }
}
