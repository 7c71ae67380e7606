package rpdg.job.auto;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import rpdg.job.features.Timeline;
import rpdg.job.input.OnePass;
import rpdg.spark.Observation;

/**
 * A seeded sample of a run's rows, on the driver and in folds. Its size bounds the cost of a
 * search, whatever the table's is.
 *
 * @param units rows of one unit may share their errors, so they share a fold
 * @param timed whether the first fold is the latest rows, which alone are like those still to come
 * @param share the sample's share of the table, counted in the rarer sort of row
 */
public record SearchRows(
    SparseVector[] features,
    double[] labels,
    double[] weights,
    double[] offsets,
    int[] units,
    boolean timed,
    double share) {

  static final int FOLDS = 5;

  /** A row counts once for each of its margins. */
  private static final double MOST_ROWS = 60_000;

  private static final double MOST_VALUES = 3e6;

  /** But for the latest, they are dealt to the folds in turn, so that each fit sees all seasons. */
  private static final int PERIODS = 50;

  /** What a row's {@link Observation#group} says. */
  public enum Kinship {
    NONE,
    GROUP,
    TIME
  }

  /** The chance of a row whose label is 0, and that of any other. */
  private record Chances(double zero, double other, long seed) implements Serializable {
    ArrayList<Observation> draw(Iterator<Observation> rows) {
      SplittableRandom random = new SplittableRandom(31 * seed + TaskContext.getPartitionId());
      ArrayList<Observation> drawn = new ArrayList<>();
      rows.forEachRemaining(
          row -> {
            double chance = row.label == 0 ? zero : other;
            if (random.nextDouble() < chance) {
              drawn.add(row.withWeight(row.weight / chance));
            }
          });
      return drawn;
    }
  }

  /** Reads the rows twice. Rare events get up to half of the room, and weigh less for it. */
  public static SearchRows draw(
      JavaRDD<Observation> rows, int outputs, Kinship kinship, long seed) {
    double[] counts =
        OnePass.sum(
            rows,
            0,
            (unused, some) -> count(some),
            (all, more) -> Arrays.setAll(all, i -> all[i] + more[i]));
    double all = counts[0] + counts[1];
    double room =
        Math.min(Math.min(MOST_ROWS, 2 * MOST_ROWS / outputs), MOST_VALUES * all / counts[2]);
    double[] chances = {room / all, room / all};
    if (outputs == 1) {
      int rarer = counts[0] < counts[1] ? 0 : 1;
      double kept = Math.min(counts[rarer], room / 2);
      chances[rarer] = kept > 0 ? kept / counts[rarer] : room / all;
      chances[1 - rarer] = (room - kept) / counts[1 - rarer];
    }
    Chances chosen = new Chances(Math.min(1, chances[0]), Math.min(1, chances[1]), seed);
    List<Observation> sample = OnePass.sum(rows, chosen, Chances::draw, ArrayList::addAll);
    return of(sample, kinship, Math.max(chosen.zero, chosen.other), seed);
  }

  /** The rows whose label is 0, the others, and the values of all. */
  private static double[] count(Iterator<Observation> rows) {
    double[] counts = new double[3];
    rows.forEachRemaining(
        row -> {
          counts[row.label == 0 ? 0 : 1]++;
          counts[2] += row.features.numActives();
        });
    return counts;
  }

  static SearchRows of(List<Observation> sample, Kinship kinship, double share, long seed) {
    List<Observation> rows = new ArrayList<>(sample);
    Collections.shuffle(rows, new Random(seed));
    return new SearchRows(
        rows.stream().map(row -> row.features.toSparse()).toArray(SparseVector[]::new),
        rows.stream().mapToDouble(row -> row.label).toArray(),
        rows.stream().mapToDouble(row -> row.weight).toArray(),
        rows.stream().mapToDouble(row -> row.offset).toArray(),
        units(rows, kinship),
        kinship == Kinship.TIME,
        share);
  }

  private static int[] units(List<Observation> rows, Kinship kinship) {
    return switch (kinship) {
      case NONE -> IntStream.range(0, rows.size()).toArray();
      case GROUP -> {
        long[] groups = rows.stream().mapToLong(row -> row.group).sorted().distinct().toArray();
        yield rows.stream().mapToInt(row -> Arrays.binarySearch(groups, row.group)).toArray();
      }
      case TIME -> {
        double[] times = rows.stream().mapToDouble(Timeline::time).sorted().toArray();
        double[] cuts =
            IntStream.range(1, times.length == 0 ? 1 : PERIODS)
                .mapToDouble(k -> times[k * times.length / PERIODS])
                .distinct()
                .toArray();
        yield rows.stream()
            .mapToInt(row -> cuts.length - Timeline.period(cuts, Timeline.time(row)))
            .map(age -> FOLDS * age + (age <= cuts.length / FOLDS ? 0 : 1 + age % (FOLDS - 1)))
            .toArray();
      }
    };
  }

  int size() {
    return labels.length;
  }

  int fold(int row) {
    return units[row] % FOLDS;
  }

  /** The folds that have rows. */
  int[] folds() {
    return IntStream.range(0, size()).map(this::fold).distinct().sorted().toArray();
  }
}
