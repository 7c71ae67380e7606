package rpdg.bench.paper;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import rpdg.job.report.LineChart;
import rpdg.job.report.LineChart.ChartAxis;
import rpdg.job.report.LineChart.Series;
import rpdg.solver.api.WorstCaseExperiment;
import rpdg.solver.paper.SavingExperiment;

/**
 * Measures RPDG's saving over PDG and its error on the worst case, and draws both into a folder.
 */
public final class Reproduce {
  private static final double MU = 1e-6;
  private static final int SEEDS = 5;

  private Reproduce() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of(arguments.length > 0 ? arguments[0] : "."));
    write(saving(), folder.resolve("saving.png"));
    write(worstCase(), folder.resolve("worst-case.png"));
  }

  private static LineChart saving() {
    SavingExperiment experiment = new SavingExperiment(MU);
    double[] counts = IntStream.rangeClosed(2, 10).mapToDouble(power -> 1 << power).toArray();
    double[] savings = new double[counts.length];
    SimpleRegression fit = new SimpleRegression();
    System.out.println("| m | PDG's gradients | RPDG's gradients | Saving | Saving / sqrt(m) |");
    System.out.println("| ---: | ---: | ---: | ---: | ---: |");
    for (int i = 0; i < counts.length; i++) {
      int m = (int) counts[i];
      double pdg = experiment.pdgGradients(m);
      double rpdg = experiment.rpdgGradients(m, SEEDS);
      savings[i] = pdg / rpdg;
      fit.addData(Math.log(m), Math.log(savings[i]));
      System.out.printf(
          Locale.ROOT,
          "| %,d | %,.0f | %,.0f | %.2f | %.2f |%n",
          m,
          pdg,
          rpdg,
          savings[i],
          savings[i] / Math.sqrt(m));
    }
    System.out.printf(Locale.ROOT, "The saving grows as m^%.3f%n", fit.getSlope());
    return new LineChart(
        "RPDG's saving in gradient evaluations",
        ChartAxis.log("components m"),
        ChartAxis.log("PDG's gradients / RPDG's"),
        List.of(
            new Series("measured", counts, savings),
            new Series("sqrt(m)", counts, Arrays.stream(counts).map(Math::sqrt).toArray(), true)));
  }

  private static LineChart worstCase() {
    WorstCaseExperiment run = WorstCaseExperiment.run();
    double[] k = IntStream.range(0, run.measured().length).asDoubleStream().toArray();
    return new LineChart(
        "RPDG on the worst-case problem",
        ChartAxis.linear("iterations k"),
        ChartAxis.log("squared distance to the solution, relative"),
        List.of(
            new Series("measured", k, run.measured()),
            straight("Corollary 2's upper bound", run.upper()),
            straight("Theorem 3's lower bound", run.lower())));
  }

  /** A geometric sequence by its ends, since dashes start anew at each point. */
  private static Series straight(String name, double[] bound) {
    int last = bound.length - 1;
    return new Series(name, new double[] {0, last}, new double[] {bound[0], bound[last]}, true);
  }

  private static void write(LineChart chart, Path file) throws IOException {
    Files.write(file, chart.png().orElseThrow(() -> new IOException("This JVM has no fonts")));
    System.out.println("Wrote " + file);
  }
}
