package rpdg.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import rpdg.job.features.FeatureNames;
import rpdg.job.input.BatchCollector;
import rpdg.job.input.Names;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.Words;
import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;
import rpdg.spark.Observation;

/**
 * Chooses the features whose coefficients are 0, as R's treatment contrasts do. A column's levels
 * add up to the intercept's column, and so do its splines, so one of them must go.
 */
final class Baselines {
  private final FeatureNames names;
  private final BitSet chosen = new BitSet();

  /** The runs that have no baseline yet. */
  private final List<int[]> open;

  /** Without an intercept, the run that takes its place. Only its products get a baseline. */
  private int[] complete = new int[0];

  /** Takes the user's choices, each as {@code COLUMN=LEVEL}. */
  Baselines(FeatureNames names, List<String> given) {
    this.names = names;
    this.open = new ArrayList<>(names.addingToOne());
    for (String entry : given) {
      int level = find(entry);
      if (!chosen.get(level) && !open.removeIf(run -> Arrays.binarySearch(run, level) >= 0)) {
        throw new BadInputException(
            "--baseline names two levels of %s.".formatted(Words.quote(factor(level))));
      }
      chosen.set(level);
    }
  }

  /** Gives each other column its most frequent level, for which it reads the rows once. */
  void addDefaults(JavaRDD<Observation> rows, boolean intercept) {
    if (open.isEmpty()) {
      return;
    }
    double[] totals = totals(rows, names.size());
    for (int[] run : open) {
      chosen.set(Arrays.stream(run).reduce((a, b) -> totals[b] > totals[a] ? b : a).orElseThrow());
    }
    complete = intercept ? complete : open.get(0);
  }

  /** The baselines and their products with other features, ascending. */
  int[] features() {
    if (chosen.isEmpty()) {
      return new int[0];
    }
    return IntStream.range(0, names.size())
        .filter(j -> Arrays.binarySearch(complete, j) < 0)
        .filter(j -> Arrays.stream(names.multiplicands(j)).anyMatch(chosen::get))
        .toArray();
  }

  private int find(String entry) {
    int exact = names.indexOf(entry);
    if (exact >= 0 && names.level(exact) != null) {
      return exact;
    }
    List<String> factors =
        names.addingToOne().stream()
            .map(run -> names.factor(run[0]))
            .filter(Objects::nonNull)
            .toList();
    int equals = entry.indexOf('=');
    String column = entry.substring(0, equals);
    int at = new Names(factors).find(column);
    if (at < 0) {
      throw new BadInputException(
          "--baseline needs a feature column with levels, and %s is none.%s If its numbers are levels, list it under --categorical."
              .formatted(Words.quote(column), Names.suggestion(column, factors)));
    }
    int[] features = names.levelsOf(factors.get(at));
    List<String> levels =
        Arrays.stream(features).mapToObj(j -> Objects.requireNonNull(names.level(j))).toList();
    String wanted = entry.substring(equals + 1).strip();
    // Not by Names, to which the levels 1.5, 15 and -15 are alike.
    if (!levels.contains(wanted)) {
      throw new BadInputException(
          "Column %s has no level %s for --baseline.%s Its levels are %s."
              .formatted(
                  Words.quote(factors.get(at)),
                  Words.quote(wanted),
                  Names.suggestion(wanted, levels),
                  Words.list(levels)));
    }
    return features[levels.indexOf(wanted)];
  }

  private String factor(int level) {
    return Objects.requireNonNull(names.factor(level));
  }

  private static double[] totals(JavaRDD<Observation> rows, int width) {
    JavaRDD<SerializedValue<double[]>> parts =
        rows.mapPartitions(
            some -> {
              double[] sums = new double[width];
              while (some.hasNext()) {
                SparseVector row = some.next().features.toSparse();
                for (int e = 0; e < row.indices().length; e++) {
                  sums[row.indices()[e]] += row.values()[e];
                }
              }
              return List.of(new SerializedValue<>(sums)).iterator();
            });
    double[] totals = new double[width];
    BatchCollector.collect(parts, sums -> Vectors.axpy(1, sums, totals), () -> false);
    return totals;
  }
}
