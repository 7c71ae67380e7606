package rpdg.job.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.job.report.ModelEffects;
import rpdg.job.report.ModelEffects.RankedTerm;
import rpdg.job.report.TermEffect;
import rpdg.job.report.TermEffect.EffectLine;
import rpdg.job.report.TermEffect.TermValue;
import rpdg.job.review.EffectPlan.CurvedTerms;
import rpdg.job.review.EffectPlan.ListedTerm;
import rpdg.job.review.RowSampler.Look;
import rpdg.job.scoring.Contributions;
import rpdg.job.scoring.Experience;
import rpdg.job.scoring.Experience.ExperienceRule;
import rpdg.job.scoring.ModelCovariance;
import rpdg.job.scoring.Scoreboard;
import rpdg.job.scoring.TrainedModel;
import rpdg.linear.inference.Estimates;
import rpdg.linear.inference.Tails;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.Factor;
import rpdg.terms.LevelTerm;
import rpdg.terms.Term;

/**
 * Works out a model's effects from what one pass has noted. It starts no Spark job.
 *
 * @param estimates null without standard errors
 */
record EffectFinder(TrainedModel model, EffectPlan plan, Look look, @Nullable Estimates estimates) {
  private static final double LEVEL = 0.95;

  ModelEffects find() {
    List<String> names = new Contributions(model).names();
    List<List<TermEffect>> byPart =
        Stream.<List<TermEffect>>generate(ArrayList::new).limit(names.size()).toList();
    double base = model.coefficients().intercepts()[0] + addCurves(byPart);
    Map<Tails, Double> reaches = new HashMap<>();
    plan.lists().forEach(term -> byPart.get(term.group()).add(listed(term, reaches)));
    double[] spreads = new double[names.size()];
    Arrays.setAll(spreads, part -> look.totals().spread(part, model.coefficients().outputs()));
    List<Integer> order =
        IntStream.range(0, spreads.length)
            .boxed()
            .sorted(Comparator.comparingDouble(part -> -spreads[part]))
            .toList();
    return new ModelEffects(
        order.stream().map(part -> new RankedTerm(names.get(part), spreads[part])).toList(),
        order.stream().flatMap(part -> byPart.get(part).stream()).toList(),
        base,
        look.totals().all(),
        look.sample().size());
  }

  /** Returns what their centres add to the margin. */
  private double addCurves(List<List<TermEffect>> byPart) {
    if (plan.curves().isEmpty()) {
      return 0;
    }
    ExperienceRule rule = ExperienceRule.of(model);
    List<Experience> experience =
        look.sample().stream()
            .map(row -> rule.at(row.margins(), row.label(), row.weight(), row.offset()))
            .toList();
    ModelCovariance covariance =
        estimates == null ? null : ModelCovariance.of(estimates, model.preparation());
    double reach = covariance == null ? Double.NaN : covariance.reach(LEVEL);
    double centres = 0;
    for (CurvedTerms terms : plan.curves()) {
      CurveTracer tracer = new CurveTracer(model, plan, terms, look.sample());
      tracer
          .trace(
              experience,
              (point, centred) ->
                  covariance != null && covariance.covers(point)
                      ? reach * covariance.stdError(centred)
                      : Double.NaN)
          .ifPresent(byPart.get(terms.group())::add);
      centres += tracer.centre();
    }
    return centres;
  }

  /** The effects are the coefficients, with the limits of inference.csv. A baseline's are 0. */
  private TermEffect listed(ListedTerm listed, Map<Tails, Double> reaches) {
    Design design = model.preparation().design();
    Term term = design.terms().get(listed.term());
    int start = design.slice(listed.term()).start();
    IntFunction<String> name = feature -> name(term, feature - start);
    // Levels are stored in the order of their text, in which 10 comes before 2.
    Comparator<Integer> order =
        term instanceof LevelTerm
            ? Comparator.comparing(name::apply, Scoreboard.LEVEL_ORDER)
            : Comparator.naturalOrder();
    List<Integer> features = Arrays.stream(listed.features()).boxed().sorted(order).toList();
    List<EffectLine> lines = new ArrayList<>();
    for (int output = 0; output < model.coefficients().outputs(); output++) {
      EffectLine line = EffectLine.empty("", output, features.size());
      for (int at = 0; at < features.size(); at++) {
        int feature = features.get(at);
        line.set(at, model.coefficients().get(output, feature), half(feature, reaches));
      }
      lines.add(line);
    }
    return new TermEffect(
        term instanceof Factor factor ? factor.factor() : term.name(),
        null,
        features.stream()
            .map(j -> new TermValue(name.apply(j), Double.NaN, look.totals().of(j)))
            .toList(),
        lines,
        term.width());
  }

  private double half(int feature, Map<Tails, Double> reaches) {
    if (estimates == null) {
      return Double.NaN;
    }
    return estimates.standing(feature) == Estimates.Standing.FIXED
        ? 0
        : reaches.computeIfAbsent(estimates.tails(feature), Tails::margin)
            * Math.sqrt(estimates.covariance(feature, feature));
  }

  /** A feature's name without its term's. A number's one feature stands for a step of 1. */
  private static String name(Term term, int at) {
    if (term instanceof Factor factor) {
      return factor.level(at);
    }
    if (term instanceof CrossTerm cross) {
      int[] parts = cross.parts(at);
      StringJoiner name = new StringJoiner(":");
      for (int side = 0; side < parts.length; side++) {
        Design own = cross.sides().get(side);
        int part = own.termOf(parts[side]);
        name.add(name(own.terms().get(part), parts[side] - own.slice(part).start()));
      }
      return name.toString();
    }
    String feature = term.feature(at);
    if (!feature.startsWith(term.name())) {
      return feature;
    }
    String own = feature.substring(term.name().length());
    return own.isEmpty() ? "+1" : own.replaceFirst("^[=~]", "");
  }
}
