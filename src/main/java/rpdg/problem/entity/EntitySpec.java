package rpdg.problem.entity;

import java.io.Serializable;
import java.util.List;

/**
 * An entity term as a fit needs it. A row adds its entity's intercept, and each of that entity's
 * slopes times the row's value for it.
 *
 * @param effects the name of each number that an entity has: the intercept's, then the slopes'
 * @param slopes how many values a {@link Membership} holds for the term
 */
public record EntitySpec(String name, EntityRole role, List<String> effects, int slopes)
    implements Serializable {
  public int width() {
    return effects.size();
  }

  public boolean absorbed() {
    return role == EntityRole.ABSORBED;
  }
}
