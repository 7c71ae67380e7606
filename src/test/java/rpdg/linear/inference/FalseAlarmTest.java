package rpdg.linear.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.inference.TTest;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.ml.Inference;
import rpdg.problem.Naming;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.Squared;
import rpdg.problem.loss.Tweedie;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/**
 * Draws tables on which some coefficients are truly 0, and counts how many of the p-values that are
 * given for those lie under 0.05. The property rpdg.alarms.tables sets how many tables, and has
 * each scenario held to 7% on its own; the few of a usual run are held to that together.
 */
class FalseAlarmTest {
  private static final @Nullable Integer MANY = Integer.getInteger("rpdg.alarms.tables");
  private static final int TABLES = MANY == null ? 40 : MANY;
  private static final double MOST = 0.07;

  private final RandomGenerator random = new Well19937c(24);

  /** A table whose first {@code zeros} features have no effect. */
  private record Drawn(double[][] x, double[] y, int[] clusters, int zeros) {}

  private record Scenario(String name, Loss loss, ErrorKind kind, Supplier<Drawn> draw) {}

  private static final class Tally {
    int asked;
    int given;
    int alarms;

    void add(double pValue) {
      asked++;
      given += Double.isNaN(pValue) ? 0 : 1;
      alarms += pValue < 0.05 ? 1 : 0;
    }

    double rate() {
      return given == 0 ? 0 : (double) alarms / given;
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT, "%4.1f%% of %,d (%,d left out)", 100 * rate(), given, asked - given);
    }
  }

  private List<Scenario> scenarios() {
    Loss squared = new Squared();
    ErrorKind robust = ErrorKind.ROBUST;
    ErrorKind clustered = ErrorKind.CLUSTERED;
    int[] rare = {1, 1, 2, 2, 3, 4, 5, 8, 12, 30};
    int[] some = {2, 3, 3, 4, 5, 8, 12, 30};
    List<Scenario> all = new ArrayList<>();
    all.add(
        new Scenario(
            "rare levels", squared, robust, () -> levels(rare, level -> random.nextGaussian())));
    all.add(
        new Scenario(
            "rare levels, model",
            squared,
            ErrorKind.MODEL,
            () -> levels(rare, level -> random.nextGaussian())));
    all.add(
        new Scenario(
            "rare and noisy levels",
            squared,
            robust,
            () -> levels(some, level -> (level < 0 ? 1 : 3) * random.nextGaussian())));
    all.add(
        new Scenario(
            "rare levels, skewed",
            squared,
            robust,
            () -> levels(some, level -> -Math.log(random.nextDouble()))));
    PoissonDistribution counts = new PoissonDistribution(random, 2, 1e-12, 1000);
    for (ErrorKind kind : List.of(ErrorKind.MODEL, robust)) {
      all.add(
          new Scenario(
              "rare levels, counts, " + kind.label(),
              Tweedie.POISSON,
              kind,
              () -> levels(some, level -> counts.sample())));
      all.add(
          new Scenario(
              "rare levels, classes, " + kind.label(),
              new Logistic(),
              kind,
              () -> levels(some, level -> random.nextDouble() < 0.3 ? 1 : 0)));
    }
    all.add(new Scenario("gaps in a confounder", squared, robust, this::completeRows));
    for (int treated : new int[] {1, 2, 3, 5, 10}) {
      all.add(
          new Scenario(
              treated + " of 30 clusters treated",
              squared,
              clustered,
              () -> treated(30, treated, false, false)));
    }
    all.add(
        new Scenario(
            "4 of 8 clusters treated", squared, clustered, () -> treated(8, 4, false, false)));
    all.add(
        new Scenario(
            "5 of 30 unequal clusters treated",
            squared,
            clustered,
            () -> treated(30, 5, true, false)));
    all.add(
        new Scenario(
            "15 of 30 unequal clusters treated",
            squared,
            clustered,
            () -> treated(30, 15, true, false)));
    for (int treated : new int[] {1, 3}) {
      all.add(
          new Scenario(
              treated + " of 30 treated later",
              squared,
              clustered,
              () -> treated(30, treated, false, true)));
    }
    all.add(new Scenario("6 traits of 24 clusters", squared, clustered, this::traits));
    return all;
  }

  @Test
  void fewTrueZerosAreCalledSignificant() {
    Tally all = new Tally();
    Map<String, Tally> tallies = new LinkedHashMap<>();
    for (Scenario scenario : scenarios()) {
      Tally single = tallies.computeIfAbsent(scenario.name, name -> new Tally());
      for (int table = 0; table < TABLES; table++) {
        Drawn drawn = scenario.draw.get();
        Inference found =
            new Inference(
                Simulated.fit(
                        Rows.of(drawn.x, drawn.y), drawn.clusters, Specs.model(scenario.loss, 0, 0))
                    .errors(scenario.kind),
                Naming.NONE);
        for (int j = 0; j < drawn.zeros; j++) {
          single.add(found.estimate(j).pValue());
          all.add(found.estimate(j).pValue());
        }
        if (drawn.zeros > 1) {
          double joint = found.jointTest(IntStream.range(0, drawn.zeros).toArray()).pValue();
          tallies.computeIfAbsent(scenario.name + ", joint", name -> new Tally()).add(joint);
        }
      }
    }
    if (MANY != null) {
      tallies.forEach((name, tally) -> System.out.println(name + ": " + tally));
      System.out.println("all: " + all);
      assertThat(tallies)
          .allSatisfy((name, tally) -> assertThat(tally.rate()).as(name).isLessThanOrEqualTo(MOST));
    }
    // A test that never rejects would be no test.
    assertThat(all.rate()).isBetween(0.01, MOST);
    assertThat(all.given).isGreaterThan(all.asked * 3 / 4);
    assertThat(tallies)
        .hasEntrySatisfying("1 of 30 clusters treated", tally -> assertThat(tally.given).isZero());
    assertThat(tallies)
        .hasEntrySatisfying("1 of 30 treated later", tally -> assertThat(tally.given).isZero());
  }

  /**
   * The mean of m rows against a far larger group has Student's law with m - 1 degrees of freedom.
   */
  @ParameterizedTest
  @ValueSource(ints = {3, 6})
  void aRareLevelAmongManyRowsGetsStudentsTest(int rows) {
    double[][] x = new double[50_000][1];
    double[] y =
        DoubleStream.generate(() -> 1e-3 * random.nextGaussian()).limit(x.length).toArray();
    int[] clusters = IntStream.range(0, x.length).map(i -> i < rows ? i : i / 10 + rows).toArray();
    for (int i = 0; i < rows; i++) {
      x[i][0] = 1;
      y[i] = 1 + random.nextGaussian();
    }
    double expected = new TTest().tTest(0, Arrays.copyOf(y, rows));

    Simulated fit = Simulated.fit(Rows.of(x, y), clusters, Specs.model(new Squared(), 0, 0));
    for (ErrorKind kind : List.of(ErrorKind.ROBUST, ErrorKind.CLUSTERED)) {
      Inference found = new Inference(fit.errors(kind), Naming.NONE);
      assertThat(found.estimate(0).pValue()).isCloseTo(expected, withinPercentage(1));
      assertThat(found.estimates().tails(1)).isEqualTo(found.estimates().tails());
    }
  }

  /** Levels of these sizes beside a baseline of 150 rows, which is level -1. */
  private Drawn levels(int[] sizes, IntToDoubleFunction label) {
    int[] level =
        IntStream.range(-1, sizes.length)
            .flatMap(at -> IntStream.generate(() -> at).limit(at < 0 ? 150 : sizes[at]))
            .toArray();
    double[][] x = new double[level.length][sizes.length + 1];
    for (int i = 0; i < x.length; i++) {
      x[i][sizes.length] = random.nextGaussian();
      if (level[i] >= 0) {
        x[i][level[i]] = 1;
      }
    }
    return new Drawn(x, IntStream.of(level).mapToDouble(label).toArray(), new int[0], sizes.length);
  }

  /** The rows that remain where a confounder is missing more often among the treated. */
  private Drawn completeRows() {
    List<double[]> x = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      double confounder = random.nextGaussian();
      int treated = confounder + random.nextGaussian() > 1 ? 1 : 0;
      if (random.nextDouble() > 0.2 + 0.4 * treated) {
        x.add(new double[] {treated, confounder});
      }
    }
    double[] y = x.stream().mapToDouble(row -> 2 * row[1] + random.nextGaussian()).toArray();
    return new Drawn(x.toArray(double[][]::new), y, new int[0], 1);
  }

  /**
   * The first clusters are treated throughout, or in the later of two periods. Each cluster has a
   * shock of its own in each period.
   */
  private Drawn treated(int count, int treated, boolean unequal, boolean later) {
    int[] clusters =
        IntStream.range(0, count)
            .flatMap(
                g ->
                    IntStream.generate(() -> g)
                        .limit(unequal ? 2 + (int) (8 * Math.exp(random.nextGaussian())) : 10))
            .toArray();
    double[] shocks = DoubleStream.generate(random::nextGaussian).limit(2L * count).toArray();
    double[][] x = new double[clusters.length][];
    double[] y = new double[clusters.length];
    for (int i = 0; i < y.length; i++) {
      int group = clusters[i] < treated ? 1 : 0;
      int period = later ? i % 2 : 0;
      x[i] =
          later
              ? new double[] {group * period, group, period}
              : new double[] {group, random.nextGaussian()};
      y[i] = 0.7 * shocks[2 * clusters[i] + period] + random.nextGaussian();
    }
    return new Drawn(x, y, clusters, 1);
  }

  private Drawn traits() {
    double[][] traits = new double[24][];
    Arrays.setAll(traits, g -> DoubleStream.generate(random::nextGaussian).limit(7).toArray());
    int[] clusters = IntStream.range(0, 240).map(i -> i % 24).toArray();
    return new Drawn(
        IntStream.of(clusters).mapToObj(g -> Arrays.copyOf(traits[g], 6)).toArray(double[][]::new),
        IntStream.of(clusters).mapToDouble(g -> traits[g][6] + random.nextGaussian()).toArray(),
        clusters,
        6);
  }
}
