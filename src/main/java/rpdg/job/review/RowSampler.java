package rpdg.job.review;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.CellRow;
import rpdg.job.input.OnePass;
import rpdg.job.review.CurveCells.RowCells;
import rpdg.job.scoring.Contributions;
import rpdg.job.scoring.Experience;
import rpdg.job.scoring.Experience.ExperienceRule;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.spark.Observation;

/**
 * Measures a model on some rows, sums up its terms, and scores a seeded sample, in one pass. Rows
 * whose label is 0 are sampled apart from the others, so that rare events are all kept.
 *
 * @param followed the terms whose contributions the sample keeps: all of the design's, or none
 * @param room the rows that a partition may keep of each sort
 * @param varied the share of the rows from which the terms' spreads are found
 * @param counted the features whose rows are summed up
 */
record RowSampler(
    TrainedModel model,
    Contributions parts,
    int followed,
    int room,
    double varied,
    int[] counted,
    CurveCells cells)
    implements Serializable {
  private static final int MOST_ROWS = 25_000;
  private static final int MOST_VALUES = 1_000_000;
  private static final int MOST_TERMS = 2_000;

  /** The sums for all rows, and the sample. */
  record Look(Metrics.Sums sums, TermTotals totals, List<ScoredRow> sample) {}

  /** The same for some partitions. */
  private record PartialLook(Metrics.Sums sums, TermTotals totals, List<PackedSample> samples)
      implements Serializable {
    void merge(PartialLook later) {
      sums.merge(later.sums);
      totals.merge(later.totals);
      samples.addAll(later.samples);
    }
  }

  /**
   * The sample is in random order.
   *
   * @param rows joined to the effects of their entities
   * @param count about how many the rows are; 0 to leave the terms' spreads out
   */
  static Look look(
      TrainedModel model, JavaRDD<CellRow> rows, long count, int[] counted, CurveCells cells) {
    int terms = Contributions.slices(model.preparation()).size();
    int followed = terms > 1 && terms <= MOST_TERMS ? terms : 0;
    int wanted = Math.min(MOST_ROWS, MOST_VALUES / (followed + model.coefficients().outputs()));
    int room = 1 + wanted / Math.max(1, rows.getNumPartitions());
    double varied =
        count == 0 ? 0 : Math.min(wanted, 2.0 * MOST_VALUES / (terms + 1)) / (double) count;
    PartialLook all =
        OnePass.sum(
            rows,
            new RowSampler(model, new Contributions(model), followed, room, varied, counted, cells),
            RowSampler::draw,
            PartialLook::merge);
    List<ScoredRow> sample = new ArrayList<>();
    all.samples.forEach(packed -> packed.unpack(sample));
    Collections.shuffle(sample, new Random(1));
    return new Look(all.sums, all.totals, sample);
  }

  /** Vitter's algorithm R, for each sort. Rows are scored as they enter, since they may be wide. */
  private PartialLook draw(Iterator<CellRow> rows) {
    SplittableRandom random = new SplittableRandom(TaskContext.getPartitionId());
    SplittableRandom thinning = new SplittableRandom(~TaskContext.getPartitionId());
    ScoredRow[][] kept = new ScoredRow[2][room];
    long[] seen = new long[2];
    Metrics.Sums sums = new Metrics.Sums(model);
    TermTotals totals =
        new TermTotals(counted, parts.names().size() * model.coefficients().outputs());
    ExperienceRule rule = ExperienceRule.of(model);
    while (rows.hasNext()) {
      CellRow given = rows.next();
      Observation row = given.encoded();
      double[] margins = model.margins(row);
      sums.add(margins, row.label, row.weight);
      Experience own = rule.at(margins, row.label, row.weight, row.offset);
      totals.count(row.features, own);
      double[] contributions = thinning.nextDouble() < varied ? parts.of(row) : null;
      if (contributions != null) {
        totals.vary(contributions, own.size());
      }
      int sort = row.label == 0 ? 0 : 1;
      long place = ++seen[sort] <= room ? seen[sort] - 1 : random.nextLong(seen[sort]);
      if (place < room) {
        RowCells read = cells.of(given);
        double[] byTerm = byTerm(row, contributions);
        kept[sort][(int) place] =
            new ScoredRow(
                row.label,
                row.weight,
                1,
                row.offset,
                margins,
                byTerm,
                read.numbers(),
                read.levels());
      }
    }
    List<ScoredRow> all = new ArrayList<>();
    for (int sort = 0; sort < 2; sort++) {
      double stands = Math.max(1, (double) seen[sort] / room);
      Arrays.stream(kept[sort], 0, (int) Math.min(room, seen[sort]))
          .forEach(row -> all.add(row.standingFor(stands)));
    }
    return new PartialLook(sums, totals, new ArrayList<>(List.of(PackedSample.of(all))));
  }

  /** Several classes' margins are mixed in unequal shares, since their plain sum is 0. */
  private double[] byTerm(Observation row, double @Nullable [] known) {
    double[] sums = new double[followed];
    if (followed > 0) {
      double[] contributions = known == null ? parts.of(row) : known;
      int outputs = model.coefficients().outputs();
      for (int at = 0; at < followed * outputs; at++) {
        sums[at / outputs] += Math.sqrt(at % outputs + 1) * contributions[at];
      }
    }
    return sums;
  }
}
