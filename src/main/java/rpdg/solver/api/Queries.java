package rpdg.solver.api;

import java.util.OptionalDouble;
import rpdg.solver.api.FiniteSum.Query;

/**
 * What the solver asks of a component. Queries are named classes, which Spark ships faster than
 * lambdas. Answers travel as arrays, since Spark's Kryo cannot serialise records.
 */
final class Queries {
  private Queries() {}

  /**
   * A component's constants.
   *
   * @param constant L_i, or the squared norm of a max-type component
   * @param given whether the component states one
   */
  record Facts(double constant, boolean given, boolean smoothed, double dualReach) {
    Facts(double[] answer) {
      this(answer[0], answer[1] == 1, answer[2] == 1, answer[3]);
    }
  }

  /** A component at a point. The value and gradient are smoothed; the exact value is not. */
  record Reading(double exact, double value, double[] gradient) {
    Reading(double[][] answer) {
      this(answer[0][0], answer[0][1], answer[1]);
    }
  }

  record Describe() implements Query<double[]> {
    @Override
    public double[] ask(Component component) {
      if (component instanceof MaxComponent max) {
        return new double[] {max.normSquared(), 1, 1, max.dualReach()};
      }
      OptionalDouble stated = component.lipschitz();
      return new double[] {stated.orElse(0), stated.isPresent() ? 1 : 0, 0, 0};
    }
  }

  record Read(double[] x, double smoothing) implements Query<double[][]> {
    @Override
    public double[][] ask(Component component) {
      double exact = component.value(x);
      double value = component instanceof MaxComponent max ? max.value(x, smoothing) : exact;
      return new double[][] {{exact, value}, gradient(component, x, smoothing)};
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
