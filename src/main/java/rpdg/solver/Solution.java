package rpdg.solver;

/** Where a solver stopped, and how it got there. */
public record Solution(double[] x, Outcome outcome) {}
