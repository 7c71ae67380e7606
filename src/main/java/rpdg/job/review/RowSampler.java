package rpdg.job.review;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import rpdg.job.input.OnePass;
import rpdg.job.scoring.JoinedRows;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.Coefficients;
import rpdg.spark.Observation;

/**
 * Measures a model on some rows, and scores a seeded sample of them, in one pass. Rows whose label
 * is 0 are sampled apart from the others, so that rare events are all kept.
 *
 * @param termStarts the first feature of each term to follow
 * @param room the rows that a partition may keep of each sort
 */
record RowSampler(TrainedModel model, int[] termStarts, int room) implements Serializable {
  private static final int MOST_ROWS = 25_000;
  private static final int MOST_VALUES = 1_000_000;
  private static final int MOST_TERMS = 2_000;

  /** The sums for all rows, and the sample. */
  record Look(Metrics.Sums sums, List<ScoredRow> sample) implements Serializable {
    private void merge(Look later) {
      sums.merge(later.sums);
      sample.addAll(later.sample);
    }
  }

  /** The sample is in random order. */
  static Look look(TrainedModel model, int[] termStarts, JavaRDD<Observation> rows) {
    int[] followed =
        termStarts.length > 1 && termStarts.length <= MOST_TERMS ? termStarts : new int[0];
    int wanted =
        Math.min(MOST_ROWS, MOST_VALUES / (followed.length + model.coefficients().outputs()));
    int room = 1 + wanted / Math.max(1, rows.getNumPartitions());
    Look all =
        OnePass.sum(
            JoinedRows.of(model, rows),
            new RowSampler(model, followed, room),
            RowSampler::draw,
            Look::merge);
    Collections.shuffle(all.sample, new Random(1));
    return all;
  }

  /** Vitter's algorithm R, for each sort. Rows are scored as they enter, since they may be wide. */
  private Look draw(Iterator<Observation> rows) {
    SplittableRandom random = new SplittableRandom(TaskContext.getPartitionId());
    ScoredRow[][] kept = new ScoredRow[2][room];
    long[] seen = new long[2];
    Consumer<Observation> offer =
        row -> {
          int sort = row.label == 0 ? 0 : 1;
          long place = ++seen[sort] <= room ? seen[sort] - 1 : random.nextLong(seen[sort]);
          if (place < room) {
            kept[sort][(int) place] =
                new ScoredRow(row.label, row.weight, row.offset, model.margins(row), byTerm(row));
          }
        };
    Metrics.Sums sums = Metrics.Sums.of(model, rows, offer);
    List<ScoredRow> all = new ArrayList<>();
    for (int sort = 0; sort < 2; sort++) {
      double stands = Math.max(1, (double) seen[sort] / room);
      Arrays.stream(kept[sort], 0, (int) Math.min(room, seen[sort]))
          .forEach(
              row ->
                  all.add(
                      new ScoredRow(
                          row.label(),
                          row.weight() * stands,
                          row.offset(),
                          row.margins(),
                          row.byTerm())));
    }
    return new Look(sums, all);
  }

  /** Several classes' margins are mixed in unequal shares, since their plain sum is 0. */
  private double[] byTerm(Observation row) {
    double[] sums = new double[termStarts.length];
    if (sums.length == 0) {
      return sums;
    }
    Coefficients coefficients = model.coefficients();
    SparseVector features = row.features.toSparse();
    int term = 0;
    for (int i = 0; i < features.indices().length; i++) {
      int column = features.indices()[i];
      while (term + 1 < sums.length && column >= termStarts[term + 1]) {
        term++;
      }
      int at = Arrays.binarySearch(coefficients.columns(), column);
      for (int output = 0; at >= 0 && output < coefficients.outputs(); output++) {
        sums[term] +=
            Math.sqrt(output + 1) * coefficients.values()[output][at] * features.values()[i];
      }
    }
    return sums;
  }
}
