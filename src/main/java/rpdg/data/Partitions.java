package rpdg.data;

import rpdg.data.sweep.Sweep;

/** Blocks of rows, held in partitions of which none is empty. */
public interface Partitions {
  int count();

  long rows(int partition);

  /** How many tasks run at once. */
  int cores();

  /** Runs a sweep on ascending partitions and on no others, and adds up the results in order. */
  double[] sum(Sweep sweep, int[] partitions);

  /** The jobs that have been run so far. */
  long jobs();
}
