package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rpdg.job.features.FeatureNames;
import rpdg.job.features.Preparation;
import rpdg.job.features.Target;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.loss.LossChoice;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.cell.Words;

/** An earlier model, carried over by name to the features and classes of new data. */
public record WarmStart(TrainedModel earlier, Preparation now) {

  private static final int TERMS_SHOWN = 10;

  /** Why the earlier model is no start for this loss, as the end of a sentence. */
  public Optional<String> obstacle(LossChoice loss) {
    List<String> classes = now.label().classes();
    if (!earlier.loss().sharesScaleWith(loss)) {
      return Optional.of(
          "its %s and the %s put their coefficients on different scales"
              .formatted(earlier.loss().describe(), loss.describe()));
    }
    if (!classes.isEmpty() && absent(now.label(), label()).size() == classes.size()) {
      return Optional.of(
          "its classes are %s, and the data's are %s"
              .formatted(Words.list(label().classes()), Words.list(classes)));
    }
    return Optional.empty();
  }

  /** The start. What is new starts at 0, and what is gone is dropped. */
  public Coefficients coefficients() {
    Coefficients old = earlier.coefficients();
    Design design = earlier.preparation().design();
    FeatureNames names = new FeatureNames(now.design());
    Map<Integer, Integer> sources = new TreeMap<>();
    for (int at = 0; at < old.columns().length; at++) {
      sources.put(names.indexOf(design.plainFeature(old.columns()[at])), at);
    }
    sources.remove(-1);

    int[] matches = now.label().classes().stream().mapToInt(label()::classOf).toArray();
    double[] intercepts = outputs(matches, output -> old.intercepts()[output], true);
    double[][] values = new double[intercepts.length][sources.size()];
    int place = 0;
    for (int source : sources.values()) {
      double[] column = outputs(matches, output -> old.values()[output][source], false);
      for (int output = 0; output < column.length; output++) {
        values[output][place] = column[output];
      }
      place++;
    }
    int[] columns = sources.keySet().stream().mapToInt(Integer::intValue).toArray();
    return new Coefficients(now.design().width(), columns, values, intercepts, old.scale());
  }

  /** The effects of entities that the earlier model holds, by the names of their term's effects. */
  public Map<List<String>, EffectTable> effects() {
    Map<List<String>, EffectTable> held = new HashMap<>();
    List<EffectStore> stores = earlier.entities().stores();
    for (int term = 0; term < stores.size(); term++) {
      if (stores.get(term) instanceof EffectTable table) {
        held.put(earlier.preparation().entitySpecs().get(term).effects(), table);
      }
    }
    return held;
  }

  /** What has changed since the earlier model. Features are counted by column, and not listed. */
  public List<String> differences() {
    List<String> sentences = new ArrayList<>();
    String added = "The warm start lacks %s of the data (%s), which the fit learns afresh.";
    String gone = "The data lacks %s of the warm start (%s), which the fit leaves out.";
    describe(added, absent(now.design(), earlier.preparation().design()), sentences);
    describe(gone, absent(earlier.preparation().design(), now.design()), sentences);
    describe(added, absent(now.label(), label()), sentences);
    describe(gone, absent(label(), now.label()), sentences);
    if (!label().sameAs(now.label())) {
      sentences.add(
          "The warm start predicts %s, and this fit %s."
              .formatted(Words.quote(label().name()), Words.quote(now.label().name())));
    }
    return sentences;
  }

  /**
   * Carries one coefficient from the old outputs to the new, by way of a score for each class.
   *
   * @param matches the old index of each new class, or -1
   */
  private double[] outputs(int[] matches, IntToDoubleFunction old, boolean intercept) {
    double[] before =
        IntStream.range(0, earlier.coefficients().outputs()).mapToDouble(old).toArray();
    if (matches.length == 0) {
      return before;
    }
    double[] scores = before.length == 1 ? new double[] {-before[0] / 2, before[0] / 2} : before;
    double unknown;
    if (matches.length == 2 && scores.length == 2) {
      // One of two classes has a new name, and takes the other's place.
      unknown = -scores[Math.max(matches[0], matches[1])];
    } else {
      // A new class starts like the rarest old one.
      unknown = intercept ? Arrays.stream(scores).min().orElseThrow() : 0;
    }
    double[] after = Arrays.stream(matches).mapToDouble(k -> k < 0 ? unknown : scores[k]).toArray();
    return after.length == 2 ? new double[] {after[1] - after[0]} : after;
  }

  private Target label() {
    return earlier.preparation().label();
  }

  private static List<String> absent(Target of, Target in) {
    return of.classes().stream().filter(name -> in.classOf(name) < 0).toList();
  }

  /** How many features of each group one design has and the other lacks. */
  private static Map<String, Long> absent(Design of, Design in) {
    FeatureNames others = new FeatureNames(in);
    IntPredicate shared = index -> others.indexOf(of.plainFeature(index)) >= 0;
    Map<String, Long> counts = new LinkedHashMap<>();
    for (int term = 0; term < of.terms().size(); term++) {
      Slice features = of.slice(term);
      for (int at = features.start(); at < features.end(); at++) {
        if (!shared.test(at)) {
          counts.merge(features.name(), 1L, Long::sum);
        } else if (of.terms().get(term).firstNumber().isPresent()) {
          at = lastShared(shared, at, features.end());
        }
      }
    }
    return counts;
  }

  /** Numbered features share one run, which may be millions long, so its end is bisected. */
  private static int lastShared(IntPredicate isShared, int first, int end) {
    int shared = first;
    int beyond = end;
    while (beyond - shared > 1) {
      int middle = (shared + beyond) >>> 1;
      if (isShared.test(middle)) {
        shared = middle;
      } else {
        beyond = middle;
      }
    }
    return shared;
  }

  private static void describe(String form, Map<String, Long> features, List<String> sentences) {
    if (!features.isEmpty()) {
      long total = features.values().stream().mapToLong(Long::longValue).sum();
      String each =
          features.entrySet().stream()
              .limit(TERMS_SHOWN)
              .map(
                  term ->
                      String.format(
                          Locale.ROOT, "%,d of %s", term.getValue(), Words.quote(term.getKey())))
              .collect(Collectors.joining(", ", "", features.size() > TERMS_SHOWN ? ", ..." : ""));
      sentences.add(form.formatted(Words.count(total, "feature"), each));
    }
  }

  private static void describe(String form, List<String> classes, List<String> sentences) {
    if (!classes.isEmpty()) {
      sentences.add(form.formatted(Words.count(classes.size(), "class"), Words.list(classes)));
    }
  }
}
