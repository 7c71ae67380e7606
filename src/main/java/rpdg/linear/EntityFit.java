package rpdg.linear;

import java.util.List;
import java.util.Map;
import rpdg.problem.entity.EffectSpread;
import rpdg.problem.entity.EffectStore;

/**
 * What a fit found about entities.
 *
 * @param effects those of each entity term
 * @param spreads what the report says of each effect that is random or absorbed
 * @param figures keys for the summary, such as the variances
 * @param groups the models of groups, if that is what the entities are
 */
public record EntityFit(
    List<EffectStore> effects,
    List<EffectSpread> spreads,
    Map<String, Object> figures,
    List<GroupFit> groups) {
  public static final EntityFit NONE = new EntityFit(List.of(), List.of(), Map.of(), List.of());
}
