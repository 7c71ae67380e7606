package rpdg.linear.entity;

import java.util.List;
import java.util.Map;
import rpdg.data.entity.EntityLayout;
import rpdg.problem.entity.EffectTable;

/**
 * What a fit can take from an earlier one, beside the head. The local effects need no start.
 *
 * @param strengths one for each effect; NaN where none is known
 */
public record EntityStart(double[] tail, double[] strengths) {
  /**
   * Takes the effects of the entities that an earlier model holds, by their terms' effects' names.
   */
  public static EntityStart of(EntityData data, Map<List<String>, EffectTable> earlier) {
    EntityLayout layout = data.layout();
    double[] tail = new double[layout.tail()];
    for (EntityLayout.Effect effect : layout.inTail()) {
      List<String> names = layout.terms().get(effect.term()).effects();
      EffectTable table = earlier.get(names);
      for (int at = 0; table != null && at < effect.size(); at++) {
        int found = table.levels.find(data.names()[effect.term()], at);
        tail[effect.start() + at] =
            found < 0 ? 0 : table.values[found * table.width + names.indexOf(effect.name())];
      }
    }
    return new EntityStart(
        tail, layout.effects().stream().mapToDouble(effect -> Double.NaN).toArray());
  }
}
