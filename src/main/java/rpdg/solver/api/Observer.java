package rpdg.solver.api;

/** Watches a run from the solving thread. It must not change the arrays that it is given. */
public interface Observer {
  /** Tells the rule, its constants and the iteration bound K, before the first iteration. */
  default void planned(String description) {}

  /** Follows iteration t, counted from 1 after each plan. */
  default void iterated(long t, double[] lastIterate, double[] ergodicMean) {}
}
