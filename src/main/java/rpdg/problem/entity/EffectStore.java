package rpdg.problem.entity;

import java.io.Serializable;

/**
 * Where the effects of an entity term are. Unless that is an {@link EffectTable}, a join gets them.
 */
public interface EffectStore extends Serializable {
  /**
   * The most entities whose effects a model holds itself. More stay on the executors or in files.
   */
  int MOST_HELD = 250_000;

  /** How many entities have effects. */
  long entities();
}
