package rpdg.job.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.job.features.FeatureNames;
import rpdg.linear.LinearFit;
import rpdg.ml.Inference;
import rpdg.option.Options;
import rpdg.option.RunEntries;
import rpdg.terms.Design;
import rpdg.terms.Factor;

/**
 * A fit's estimates, and its joint tests.
 *
 * @param asked the features of each test that the user asked for, by the user's words for it
 */
public record InferenceTable(Inference inference, Design design, Map<String, int[]> asked) {
  /** The test that all coefficients of a term, or of what the user listed, are 0. */
  public record TermTest(String term, Inference.JointTest test) {}

  /** The tests that some options ask for. It refuses an unknown name, and needs no fit for that. */
  public static Map<String, int[]> asked(Options options, FeatureNames names) {
    Map<String, int[]> asked = new LinkedHashMap<>();
    for (String entry : options.list(RunEntries.TEST)) {
      asked.put(entry, names.selectEach(entry, RunEntries.TEST.flag()));
    }
    return asked;
  }

  /** Empty for a fit without standard errors. */
  public static Optional<InferenceTable> of(
      LinearFit fit, Design design, Map<String, int[]> asked) {
    return Optional.ofNullable(fit.estimates())
        .map(found -> new InferenceTable(new Inference(found, fit.naming()), design, asked));
  }

  /** The features, then the intercept. */
  public IntStream rows() {
    return IntStream.rangeClosed(0, design.width());
  }

  public String name(int row) {
    return inference.name(row);
  }

  /**
   * One for each term that has several features, of which the fit could move any, and then those
   * that were asked for.
   */
  public List<TermTest> tests() {
    Map<String, List<Integer>> terms = new LinkedHashMap<>();
    for (int j = 0; j < design.width(); j++) {
      String term = design.factor(j).map(Factor::factor).orElse(design.groupName(j));
      terms.computeIfAbsent(term, absent -> new ArrayList<>()).add(j);
    }
    terms.values().removeIf(features -> features.size() < 2);
    terms.keySet().removeAll(asked.keySet());
    return Stream.concat(
            terms.entrySet().stream()
                .map(
                    term ->
                        test(term.getKey(), term.getValue().stream().mapToInt(j -> j).toArray()))
                .filter(term -> term.test.coefficients() > 0),
            asked.entrySet().stream().map(entry -> test(entry.getKey(), entry.getValue())))
        .toList();
  }

  private TermTest test(String term, int[] features) {
    return new TermTest(term, inference.jointTest(features));
  }
}
