package rpdg.bench;

import static rpdg.bench.Harness.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.bench.Harness.Timed;
import rpdg.ml.FitSummary;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.Trainer;

/**
 * RPDG against PDG on tall data, and a source of many partitions against one of few. The arguments
 * are some of {@code memory}, {@code disk} and {@code partitions}. Times leave out the first read.
 */
public final class Sampling {
  private static final int REPEATS = 11;
  private static final int MANY = 5000;
  private static final int FEW = 8;

  private static final List<String> TALL =
      List.of("policies-.*", "visits", "by-label", "easy", "tall-.*", "heavy-tails");

  private Sampling() {}

  public static void main(String[] arguments) {
    for (String part :
        arguments.length > 0 ? arguments : new String[] {"memory", "partitions", "disk"}) {
      // On disk there is too little memory for any partition.
      System.setProperty("spark.memory.fraction", part.equals("disk") ? "0.0002" : "0.6");
      SparkSession spark = Harness.spark();
      WarmUp.run(spark, 10, false);
      switch (part) {
        case "memory" -> compareMethods(spark, "In memory", TALL);
        case "disk" -> compareMethods(spark, "On disk", List.of("policies-.*", "visits", "easy"));
        case "partitions" -> comparePartitions(spark);
        default -> throw new IllegalArgumentException(part + " is not memory, disk or partitions");
      }
      spark.stop();
    }
  }

  private static void compareMethods(SparkSession spark, String title, List<String> names) {
    Harness.printHeader(
        title,
        "RPDG s (passes)",
        "PDG s (passes)",
        "Passes, RPDG / PDG",
        "Seconds, RPDG / PDG",
        "Sampled share of the descent");
    Harness.forEach(
        spark,
        Workloads.select(names),
        (workload, data) -> {
          List<Timed<FitSummary>> fits =
              inTurns(read(workload, "rpdg", data), read(workload, "pdg", data));
          Timed<FitSummary> rpdg = fits.get(0);
          Timed<FitSummary> pdg = fits.get(1);
          Harness.printRow(
              workload.name(),
              cost(rpdg),
              cost(pdg),
              rpdg.result().passes() / pdg.result().passes(),
              rpdg.seconds() / pdg.seconds(),
              String.format(Locale.ROOT, "%.4f%%", 100 * rpdg.result().sampledShare()));
        });
  }

  private static void comparePartitions(SparkSession spark) {
    Harness.printHeader("Workload", FEW + " partitions, s (passes)", MANY + " partitions", "Ratio");
    for (Workload workload : Workloads.select(List.of("easy", "policies-ridge"))) {
      Dataset<Row> few = DataSets.named(spark, workload.data()).repartition(FEW).localCheckpoint();
      Dataset<Row> many = few.repartition(MANY);
      List<Timed<FitSummary>> fits =
          inTurns(read(workload, "rpdg", few), read(workload, "rpdg", many));
      Harness.printRow(
          workload.name(),
          cost(fits.get(0)),
          cost(fits.get(1)),
          fits.get(1).seconds() / fits.get(0).seconds());
    }
  }

  private static Trainer<?> read(Workload workload, String method, Dataset<Row> data) {
    return ((RpdgEstimator<?, ?>) Fitters.ours(workload, method)).trainer(data);
  }

  /** The median fit of each, after one to warm up. It closes both. */
  private static List<Timed<FitSummary>> inTurns(Trainer<?> one, Trainer<?> other) {
    try (one;
        other) {
      List<Timed<FitSummary>> ones = new ArrayList<>();
      List<Timed<FitSummary>> others = new ArrayList<>();
      for (int i = 0; i <= REPEATS; i++) {
        ones.add(fit(one));
        others.add(fit(other));
      }
      return Stream.of(ones, others)
          .map(fits -> Harness.middle(fits.subList(1, fits.size())))
          .toList();
    }
  }

  private static Timed<FitSummary> fit(Trainer<?> trainer) {
    Model<?> model = trainer.fit().model();
    FitSummary summary = FitSummary.of(model);
    if (!summary.stopReason().equals("gap")) {
      throw new IllegalStateException("A fit ended with " + summary);
    }
    return new Timed<>(summary, Fitters.end(model).seconds());
  }

  private static String cost(Timed<FitSummary> fit) {
    return String.format(Locale.ROOT, "%s (%.1f)", figure(fit.seconds()), fit.result().passes());
  }
}
