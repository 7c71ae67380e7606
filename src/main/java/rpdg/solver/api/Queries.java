package rpdg.solver.api;

import java.io.Serializable;
import java.util.OptionalDouble;
import rpdg.solver.api.FiniteSum.Query;

/** What the solver asks of a component. Named classes, because Spark ships them faster. */
final class Queries {
  private Queries() {}

  /**
   * A component's constants.
   *
   * @param constant L_i, or the squared norm of a max-type component
   * @param given whether the component states one
   */
  record Facts(double constant, boolean given, boolean smoothed, double dualReach)
      implements Serializable {}

  /** A component at a point. The value and gradient are smoothed; the exact value is not. */
  record Reading(double exact, double value, double[] gradient) implements Serializable {}

  record Describe() implements Query<Facts> {
    @Override
    public Facts ask(Component component) {
      if (component instanceof MaxComponent max) {
        return new Facts(max.normSquared(), true, true, max.dualReach());
      }
      OptionalDouble stated = component.lipschitz();
      return new Facts(stated.orElse(0), stated.isPresent(), false, 0);
    }
  }

  record Read(double[] x, double smoothing) implements Query<Reading> {
    @Override
    public Reading ask(Component component) {
      double exact = component.value(x);
      double value = component instanceof MaxComponent max ? max.value(x, smoothing) : exact;
      return new Reading(exact, value, gradient(component, x, smoothing));
    }
  }

  record Gradients(double[] from, double[] to, double smoothing) implements Query<double[][]> {
    @Override
    public double[][] ask(Component component) {
      return new double[][] {
        gradient(component, from, smoothing), gradient(component, to, smoothing)
      };
    }
  }

  private static double[] gradient(Component component, double[] x, double smoothing) {
    return component instanceof MaxComponent max
        ? max.gradient(x, smoothing)
        : component.gradient(x);
  }
}
