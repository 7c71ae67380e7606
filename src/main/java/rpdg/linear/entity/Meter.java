package rpdg.linear.entity;

/** Counts the work of a stage, and abandons the stage once the budget is spent. */
interface Meter {
  Meter NONE = () -> {};

  /** Comes before each pass. */
  void pass();

  /** Comes before each piece of the driver's own work, which takes only time. */
  default void tick() {}
}
