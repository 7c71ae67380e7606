package rpdg.linear;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.EffectNoise;
import rpdg.problem.entity.EffectSpread;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.LevelIndex;

/**
 * What a fit found about entities.
 *
 * @param effects those of each entity term
 * @param spreads what the report says of each effect that is random or absorbed
 * @param figures keys for the summary, such as the variances
 * @param groups the models of groups, if that is what the entities are
 * @param noise that of each random term, once standard errors have been worked out
 */
public record EntityFit(
    List<EffectStore> effects,
    List<EffectSpread> spreads,
    Map<String, Object> figures,
    List<GroupFit> groups,
    List<EffectNoise> noise) {
  public EntityFit(
      List<EffectStore> effects,
      List<EffectSpread> spreads,
      Map<String, Object> figures,
      List<GroupFit> groups) {
    this(effects, spreads, figures, groups, List.of());
  }

  public EntityFit with(List<EffectNoise> ofTerms) {
    return new EntityFit(effects, spreads, figures, groups, ofTerms);
  }

  public static final EntityFit NONE = new EntityFit(List.of(), List.of(), Map.of(), List.of());

  /** Whether absorbed effects have left any rows out of the fit. */
  public boolean leavesRowsOut() {
    return figures.get("absorbed") instanceof Map<?, ?> counts
        && !(Objects.equals(counts.get("singletons"), 0L)
            && Objects.equals(counts.get("separated"), 0L));
  }

  /**
   * The same with groups. One that was refused has no effects, and so gets the model of all rows.
   */
  public EntityFit withGroups(List<GroupFit> all, Coefficients pooled) {
    List<GroupFit> fitted = all.stream().filter(group -> group.stopReason() != null).toList();
    int width = pooled.width() + 1;
    double[] values = new double[fitted.size() * width];
    Arrays.setAll(
        values,
        at -> {
          double[] own = fitted.get(at / width).coefficients();
          int feature = at % width - 1;
          return feature < 0
              ? own[width - 1] - pooled.intercepts()[0]
              : own[feature] - pooled.get(0, feature);
        });
    LevelIndex names = LevelIndex.of(fitted.stream().map(GroupFit::name).toList());
    Map<String, Object> counts = new LinkedHashMap<>();
    long converged = all.stream().filter(GroupFit::converged).count();
    counts.put("count", all.size());
    counts.put("converged", converged);
    counts.put("notConverged", fitted.size() - converged);
    counts.put("refused", all.size() - fitted.size());
    Map<String, Object> keys = new LinkedHashMap<>(figures);
    keys.put("groups", counts);
    return new EntityFit(
        List.of(new EffectTable(names.trimmed(), width, values)), List.of(), keys, all);
  }
}
