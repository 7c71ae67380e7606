package rpdg.solver;

import java.util.Map;
import rpdg.problem.BadInputException;

/** Named variables on their way to or from a {@link Snapshot}. */
public record State(Map<String, double[]> entries) {
  public void put(String name, double... values) {
    entries.put(name, values);
  }

  public boolean has(String name) {
    return entries.containsKey(name);
  }

  public double[] array(String name) {
    double[] values = entries.get(name);
    if (values == null) {
      throw new BadInputException("The checkpoint lacks the variable " + name);
    }
    return values;
  }

  public double number(String name) {
    return array(name)[0];
  }
}
