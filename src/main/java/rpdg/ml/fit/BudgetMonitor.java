package rpdg.ml.fit;

import java.util.function.BooleanSupplier;
import rpdg.solver.Monitor;
import rpdg.solver.Work;

/**
 * Holds an auxiliary fit to the budgets of the fit that it serves. It reports and saves nothing.
 */
record BudgetMonitor(Work work, BooleanSupplier timeIsUp) implements Monitor {
  @Override
  public boolean outOfTime() {
    return timeIsUp.getAsBoolean();
  }
}
