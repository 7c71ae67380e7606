package rpdg.solver;

/** Where a solver stopped, and how it got there. */
public record Minimum(double[] x, Outcome outcome) {}
