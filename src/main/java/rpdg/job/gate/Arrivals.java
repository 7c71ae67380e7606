package rpdg.job.gate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.features.FeatureNames;
import rpdg.job.features.Preparation;
import rpdg.job.scoring.Contrast;
import rpdg.job.scoring.JoinedRows;
import rpdg.job.scoring.TrainedModel;
import rpdg.terms.Design;
import rpdg.terms.Term;
import rpdg.terms.cell.Words;

/**
 * What tonight's model has and the current one lacks. The current one cannot be blamed for its
 * error on a row with a new level, so such rows take no part in a comparison.
 *
 * @param columns those that are new
 * @param shares for each other column, the share of the rows that have a new level, if known
 * @param levels the features of those levels
 */
record Arrivals(List<String> columns, Map<String, Double> shares, BitSet levels) {
  static Arrivals of(Preparation now, RowFigures figures, Preparation earlier, Findings findings) {
    Design design = now.design();
    FeatureNames known = new FeatureNames(earlier.design());
    Set<String> knownColumns = Set.copyOf(earlier.design().columns());
    List<String> knownTerms = earlier.design().terms().stream().map(Term::plainName).toList();
    Map<String, List<Integer>> fresh = new LinkedHashMap<>();
    for (int term = 0; term < design.terms().size(); term++) {
      String name = design.terms().get(term).plainName();
      boolean old = knownColumns.contains(name) || knownTerms.contains(name);
      if (old && design.levelled(term) && !design.derived(term)) {
        design
            .slice(term)
            .features()
            .filter(at -> known.indexOf(design.plainFeature(at)) < 0)
            .forEach(at -> fresh.computeIfAbsent(name, key -> new ArrayList<>()).add(at));
      }
    }
    Map<String, Double> shares = new LinkedHashMap<>();
    BitSet levels = new BitSet();
    fresh.forEach(
        (column, features) -> {
          findings.change(
              "New levels of " + Words.quote(column), "", Words.count(features.size(), "level"));
          double share =
              features.stream()
                  .map(feature -> figures.features().get(feature))
                  .filter(Objects::nonNull)
                  .mapToDouble(ValueFigures::mean)
                  .sum();
          shares.put(column, share);
          // Levels that are new in most rows, as a batch's name is, would leave nothing to compare.
          if (share < 0.5) {
            features.forEach(levels::set);
          }
        });
    List<String> columns =
        design.columns().stream().filter(column -> !earlier.columns().contains(column)).toList();
    columns.forEach(column -> findings.change("Column " + Words.quote(column), "absent", "new"));
    return new Arrivals(columns, shares, levels);
  }

  /** The rows that have no level, and no entity, that is new to the current model. */
  JavaRDD<Contrast.Readings> known(JavaRDD<Contrast.Readings> rows, TrainedModel current) {
    BitSet fresh = levels;
    JavaRDD<Contrast.Readings> old =
        fresh.isEmpty()
            ? rows
            : rows.filter(
                row ->
                    Arrays.stream(row.model().features.toSparse().indices()).noneMatch(fresh::get));
    return current.entities().terms().isEmpty()
        ? old
        : JoinedRows.known(
            current,
            old,
            Contrast.Readings::rival,
            (both, row) -> new Contrast.Readings(both.model(), row));
  }
}
