package rpdg.data.entity;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.Membership;

/**
 * Where the parameters of a model with entities are. One term is <em>local</em>: all rows of each
 * of its entities are in one partition, whose task solves for their effects. The driver's vector
 * has a <em>head</em>, which is the intercept and the features' coefficients, and a <em>tail</em>,
 * which is the effects of all other terms.
 *
 * @param local the position of that term, or -1 if there is none
 * @param effects those of the local term, and then the others
 */
public record EntityLayout(List<EntitySpec> terms, int local, int head, List<Effect> effects)
    implements Serializable {
  /**
   * An intercept or a slope, of which each entity of a term has one.
   *
   * @param slope where a row's {@link Membership} has what it multiplies; -1 for an intercept
   * @param start where the tail has it, for one entity after another; 0 if it is local
   * @param size how many entities the tail has it for; 0 if it is local
   */
  public record Effect(String name, int term, boolean random, int slope, int start, int size)
      implements Serializable {
    public int end() {
      return start + size;
    }
  }

  /** Takes how many entities each term has, and 0 for the local one. */
  public static EntityLayout of(List<EntitySpec> terms, int local, int head, int[] sizes) {
    List<Effect> effects = new ArrayList<>();
    int start = 0;
    int slopes = 0;
    for (int at = 0; at < terms.size(); at++) {
      EntitySpec term = terms.get(at);
      int intercepts = term.width() - term.slopes();
      for (int k = 0; k < term.width(); k++) {
        int slope = k < intercepts ? -1 : slopes++;
        effects.add(
            new Effect(
                term.effects().get(k),
                at,
                !term.absorbed(),
                slope,
                at == local ? 0 : start,
                sizes[at]));
        start = Math.addExact(start, sizes[at]);
      }
    }
    effects.sort(Comparator.comparing(effect -> effect.term != local));
    return new EntityLayout(terms, local, head, List.copyOf(effects));
  }

  /** How many effects an entity of the local term has. */
  public int localWidth() {
    return local < 0 ? 0 : terms.get(local).width();
  }

  public List<Effect> inTail() {
    return effects.subList(localWidth(), effects.size());
  }

  public int tail() {
    return effects.stream().mapToInt(Effect::size).sum();
  }

  public boolean has(EntityRole role) {
    return terms.stream().anyMatch(term -> term.role() == role);
  }
}
