package rpdg.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.bench.Harness.Timed;
import rpdg.job.LibraryRun;
import rpdg.ml.FitListener;
import rpdg.ml.FitSummary;
import rpdg.ml.RpdgFormula;
import rpdg.option.Host;

/**
 * Four smooths of motor-claims, against mgcv's {@code bam(discrete = TRUE)}. Each side starts from
 * its own table in memory, and has 20 basis functions a curve. It needs Rscript with mgcv.
 */
public final class Smooths {
  private static final int REPEATS = 3;
  private static final List<String> CURVES =
      List.of("DrivAge", "VehAge", "BonusMalus", "log(Density)");

  /** Prints the best seconds on one thread or on all, and the mean deviance. */
  private static final String BAM =
      """
      suppressMessages(library(mgcv)); given <- commandArgs(TRUE)
      policies <- read.csv(given[1], stringsAsFactors = TRUE)
      seconds <- sapply(unique(c(1, as.integer(given[3]))), function(threads) min(replicate(2,
        system.time(fit <<- bam(as.formula(given[2]), poisson, policies, discrete = TRUE, nthreads = threads))[3])))
      cat(min(seconds), deviance(fit) / nrow(policies))
      """;

  private Smooths() {}

  public static void main(String[] none) throws IOException {
    Path file = DataSets.file("motor-claims.csv.gz");
    try (SparkSession spark = Harness.spark()) {
      int cores = spark.sparkContext().defaultParallelism();
      Dataset<Row> policies =
          spark
              .read()
              .option("header", true)
              .option("inferSchema", true)
              .csv(file.toString())
              .repartition(cores)
              .cache();
      Harness.printHeader(
          "Beside the smooths", "Seconds", "Of which the fit", "bam", "Ratio", "Deviance", "bam's");
      for (String others : List.of("", " + Area + VehBrand + VehGas + Region")) {
        Stopwatch watch = new Stopwatch();
        RpdgFormula estimator =
            new RpdgFormula().setFormula(formula("", others)).setLoss("poisson").setListener(watch);
        Harness.warmUp(6, () -> estimator.fit(policies));
        Timed<LibraryRun> ours =
            Harness.settled(
                REPEATS,
                Double.POSITIVE_INFINITY,
                () -> estimator.run(policies, Host.TRAIN, Map.of()));
        double[] bam = bam(file, formula(", k = 20, bs = 'cr'", others), cores);
        Harness.printRow(
            others.isEmpty() ? "Nothing" : "Four factors",
            ours.seconds(),
            watch.seconds,
            bam[0],
            bam[0] / ours.seconds(),
            Float.toString((float) watch.deviance),
            Float.toString((float) bam[1]));
      }
    }
  }

  private static String formula(String settings, String others) {
    return CURVES.stream()
        .map(value -> "s(" + value + settings + ")")
        .collect(Collectors.joining(" + ", "ClaimNb ~ ", others + " + offset(log(Exposure))"));
  }

  private static double[] bam(Path file, String formula, int cores) throws IOException {
    Path script = Files.writeString(Files.createTempFile("bam", ".R"), BAM);
    Process process =
        new ProcessBuilder(
                "Rscript", "--vanilla", script.toString(), file.toString(), formula, "" + cores)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String answer = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    Files.delete(script);
    return Stream.of(answer.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  /** Times the latest fit on its cached blocks, without the reads of the table around it. */
  private static final class Stopwatch implements FitListener {
    private long start;
    double seconds;

    /** With twice the penalties, which bam's lacks. */
    double deviance;

    @Override
    public void onStatus(String text) {
      start = text.equals("Fitting") ? System.nanoTime() : start;
    }

    @Override
    public void onStage(double regParam, FitSummary.Stage stage) {
      seconds = (double) (System.nanoTime() - start) / 1e9;
      deviance = 2 * stage.objective();
    }
  }
}
