package rpdg.linear.entity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import rpdg.data.entity.BlockFacts;
import rpdg.data.entity.Elimination;
import rpdg.data.entity.EntityBlock;
import rpdg.data.entity.EntityLayout;
import rpdg.data.entity.OneShard;
import rpdg.data.entity.Shards;
import rpdg.data.entity.Shards.Extended;
import rpdg.linalg.Vectors;
import rpdg.linear.smooth.SmoothFit;
import rpdg.linear.strength.StrengthEvidence;
import rpdg.problem.Coefficients;
import rpdg.problem.Finding;
import rpdg.problem.entity.EffectSpread;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.loss.Estimable;
import rpdg.solver.StopReason;

/** The effects at a fit's last point, and what the user is told of them. */
public final class FittedEffects {
  private final EntityPoint point;
  private final EntityOptimum optimum;
  private final EntityData data;
  private final EntityLayout layout;

  /**
   * What is moved from each absorbed effect to the intercept, so that a new entity is an average
   * one.
   */
  private final double[] means;

  public final List<EffectStore> stores = new ArrayList<>();
  public final List<EffectSpread> spreads = new ArrayList<>();

  /** Takes what keeps tables on the executors, given the number of their entities. */
  public FittedEffects(
      EntityPoint point,
      EntityOptimum optimum,
      BiFunction<Shards<EffectTable>, Long, EffectStore> keep) {
    this.point = point;
    this.optimum = optimum;
    data = point.data();
    layout = data.layout();
    double[] x = point.x();
    int count = layout.effects().size();
    means =
        data.random()
            ? new double[count]
            : Vectors.times(
                1 / data.totals().weight(),
                point.rows().sum(shard -> BlockFacts.weighedEffects(shard, x), count));
    for (int term = 0; term < layout.terms().size(); term++) {
      EntitySpec spec = layout.terms().get(term);
      Shards<EffectTable> tables =
          term == layout.local()
              ? localTables(point.rows(), means)
              : new OneShard<>(tailTable(term));
      spreads.addAll(tables.reduce(table -> spreads(spec, table), FittedEffects::both, 0));
      if (term == layout.local() && data.totals().localEntities() > EffectStore.MOST_HELD) {
        stores.add(keep.apply(tables, data.totals().localEntities()));
      } else {
        List<EffectTable> parts =
            tables.reduce(List::of, ListUtils::union, (long) Double.BYTES * EffectStore.MOST_HELD);
        stores.add(
            parts.size() == 1 ? parts.get(0) : EffectTable.sum(parts.iterator(), spec.width()));
        tables.close();
      }
    }
  }

  private static Shards<EffectTable> localTables(
      Shards<Extended<EntityBlock, Elimination>> rows, double[] less) {
    return rows.map(shard -> BlockFacts.localEffects(shard, less));
  }

  private EffectTable tailTable(int term) {
    int width = layout.terms().get(term).width();
    int first =
        IntStream.range(0, means.length)
            .filter(k -> layout.effects().get(k).term() == term)
            .findFirst()
            .orElseThrow();
    double[] values = new double[data.names()[term].size() * width];
    Arrays.setAll(
        values,
        at ->
            point.x()[layout.head() + layout.effects().get(first + at % width).start() + at / width]
                - means[first + at % width]);
    return new EffectTable(data.names()[term], width, values);
  }

  private static List<EffectSpread> spreads(EntitySpec term, EffectTable table) {
    return IntStream.range(0, term.width()).mapToObj(k -> EffectSpread.of(term, k, table)).toList();
  }

  private static List<EffectSpread> both(List<EffectSpread> some, List<EffectSpread> others) {
    return IntStream.range(0, some.size()).mapToObj(k -> some.get(k).plus(others.get(k))).toList();
  }

  public Coefficients coefficients() {
    double[] x = Arrays.copyOf(point.x(), layout.head());
    x[0] += Arrays.stream(means).sum();
    Coefficients model = optimum.head().toModel(x);
    return point.loss() instanceof Estimable loss ? model.withScale(loss.parameter()) : model;
  }

  /** The keys of the summary. */
  public Map<String, Object> figures() {
    Map<String, Object> figures = new LinkedHashMap<>();
    Map<String, Object> entities = new LinkedHashMap<>();
    IntStream.range(0, stores.size())
        .forEach(
            term -> entities.put(layout.terms().get(term).name(), stores.get(term).entities()));
    figures.put("entities", entities);
    figures.put("deviance", 2 * point.sums().loss);
    if (optimum.head().smooths.any()) {
      figures.put(SmoothFit.KEY, optimum.head().smooths.described(data.totals().weight()));
    }
    boolean squares = Double.isInfinite(point.loss().curvatureRange());
    StrengthEvidence evidence = optimum.evidence();
    if (!data.random()) {
      Map<String, Object> absorbed = new LinkedHashMap<>();
      absorbed.put("singletons", data.singletons());
      absorbed.put("separated", data.separated());
      if (squares && optimum.withoutFeatures() > 0) {
        absorbed.put("withinR2", 1 - point.sums().loss / optimum.withoutFeatures());
      }
      figures.put("absorbed", absorbed);
    } else if (evidence != null) {
      Map<String, Object> variances = new LinkedHashMap<>();
      inTermOrder()
          .forEach(
              k ->
                  variances.put(
                      layout.effects().get(k).name(),
                      optimum.vanished(k) ? 0 : evidence.dispersion() / point.strengths()[k]));
      if (Double.isFinite(evidence.residualFreedom())) {
        // A column of that name keeps its key.
        variances.put(
            variances.containsKey("residual") ? "(residual)" : "residual", evidence.dispersion());
      }
      figures.put("likelihood", squares ? "REML" : "Laplace");
      figures.put("variances", variances);
    }
    return figures;
  }

  private Stream<Integer> inTermOrder() {
    return IntStream.range(0, means.length)
        .boxed()
        .sorted(Comparator.comparingInt(k -> layout.effects().get(k).term()));
  }

  public List<Finding> findings(StopReason reason) {
    List<Finding> findings =
        new ArrayList<>(Relations.describe(optimum.relations(), optimum.head()));
    if (data.singletons() + data.separated() > 0) {
      findings.add(leftOut());
    }
    inTermOrder()
        .filter(k -> data.random() && reason.converged() && optimum.vanished(k))
        .forEach(
            k ->
                findings.add(
                    Finding.of(
                        "The variance of '%s' is estimated as 0, so the term adds nothing."
                            .formatted(layout.effects().get(k).name()))));
    if (reason == StopReason.SEPARABLE) {
      List<Integer> features = optimum.undetermined().boxed().toList();
      findings.add(
          new Finding(
              "Some rows are separated by "
                  + (features.isEmpty() ? "the effects together" : "%s")
                  + ", so there is no optimum: the coefficients involved are arbitrarily large, and the others hold.",
              features));
    } else if (reason == StopReason.STALLED) {
      findings.add(
          Finding.of(
              "Rounding, or variances that the rows hardly determine, kept the fit from a proof. Leave out a term that nearly repeats another, or raise the tolerance."));
    }
    if (point.loss() instanceof Estimable loss
        && loss.estimated()
        && loss.parameter() > 1e-3 * loss.greatestParameter(data.meanLabel())) {
      findings.add(Finding.of(loss.infiniteEstimate()));
    }
    return findings;
  }

  private Finding leftOut() {
    StringJoiner kinds =
        new StringJoiner(
            ", and ", "The fit leaves out rows that an absorbed effect alone would fit: ", ".");
    if (data.singletons() > 0) {
      kinds.add(String.format(Locale.ROOT, "%,d whose entity has no other", data.singletons()));
    }
    if (data.separated() > 0) {
      String alike = point.loss().labels().ofClasses() ? "of one class" : "0";
      kinds.add(
          String.format(
              Locale.ROOT, "%,d whose entity's labels are all %s", data.separated(), alike));
    }
    return Finding.of(kinds.toString());
  }
}
