package rpdg.linear.entity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import rpdg.linalg.OrderedCholesky;
import rpdg.problem.Finding;

/** Finds the features that the absorbed effects and the earlier features explain. */
final class Relations {
  /** A term of a relation below this share of the feature that it explains is rounding. */
  private static final double TRACE = 1e-4;

  private static final int MOST_REPORTED = 5;

  private Relations() {}

  /**
   * For each such feature its place in the head, followed by those of the features that it needs.
   */
  static int[][] find(ReducedSystem system, HeadModel head, boolean[] held) {
    double[] gross = system.point.sums().gross;
    // Under a penalty too, a feature that absorbed effects explain alone would be fitted to
    // rounding.
    IntPredicate absorbed =
        j ->
            !system.point.data().random()
                && head.unbounded(j)
                && !head.smooths.has(j)
                && system.hessian[j * (head.size() + 1)] <= ReducedSystem.COLLINEAR * gross[j];
    int[] candidates =
        head.inOrder().filter(j -> !held[j] && (head.unconfined(j) || absorbed.test(j))).toArray();
    OrderedCholesky factor = system.factor(system.hessian, Arrays.stream(candidates));
    List<int[]> relations = new ArrayList<>();
    for (int place : ArrayUtils.removeElements(candidates, factor.taken())) {
      double[] terms = factor.explanation(place);
      IntStream others =
          IntStream.range(1, terms.length)
              .filter(
                  j -> Math.abs(terms[j]) * Math.sqrt(gross[j]) > TRACE * Math.sqrt(gross[place]));
      relations.add(IntStream.concat(IntStream.of(place), others).toArray());
    }
    return relations.toArray(int[][]::new);
  }

  static List<Finding> describe(int[][] relations, HeadModel head) {
    List<Finding> findings = new ArrayList<>();
    List<Integer> alone = new ArrayList<>();
    for (int[] relation : relations) {
      List<Integer> features = Arrays.stream(relation).map(head::feature).sorted().boxed().toList();
      if (relation.length == 1) {
        alone.addAll(features);
      } else if (findings.size() < MOST_REPORTED) {
        findings.add(
            new Finding(
                "There is a linear relation among %s, so the last of them gets the coefficient 0.",
                features));
      }
    }
    if (!alone.isEmpty()) {
      findings.add(
          new Finding(
              "The absorbed effects leave nothing of %s. Such a feature gets the coefficient 0.",
              alone));
    }
    return findings;
  }
}
