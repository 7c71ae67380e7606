package rpdg.job.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import rpdg.job.features.Preparation;
import rpdg.ml.Inference;
import rpdg.ml.fit.Fitted;
import rpdg.terms.Design;
import rpdg.terms.Factor;

/** A fit's estimates under the names of its features. */
public record InferenceTable(Inference inference, Design design) {
  /** The test that all coefficients of a column, a calendar part or an interaction are 0. */
  public record TermTest(String term, Inference.JointTest test) {}

  /** Empty for a fit without standard errors. */
  public static Optional<InferenceTable> of(Fitted<?> fitted, Preparation preparation) {
    return Optional.ofNullable(fitted.fit().estimates())
        .map(found -> new InferenceTable(new Inference(found), preparation.design()));
  }

  /** The features, then the intercept. */
  public IntStream rows() {
    return IntStream.rangeClosed(0, design.width());
  }

  public String name(int row) {
    return row == design.width() ? "(intercept)" : design.feature(row);
  }

  /** One for each term that has several features, of which the fit could move any. */
  public List<TermTest> tests() {
    Map<String, List<Integer>> terms = new LinkedHashMap<>();
    for (int j = 0; j < design.width(); j++) {
      String term = design.factor(j).map(Factor::factor).orElse(design.groupName(j));
      terms.computeIfAbsent(term, absent -> new ArrayList<>()).add(j);
    }
    terms.values().removeIf(features -> features.size() < 2);
    return terms.entrySet().stream()
        .map(
            term ->
                new TermTest(
                    term.getKey(),
                    inference.jointTest(term.getValue().stream().mapToInt(j -> j).toArray())))
        .filter(term -> term.test.coefficients() > 0)
        .toList();
  }
}
