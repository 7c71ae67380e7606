package rpdg.bench;

import static rpdg.bench.Harness.figure;
import static rpdg.bench.Harness.printHeader;
import static rpdg.bench.Harness.printRow;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.CategoryChartBuilder;
import org.knowm.xchart.CategorySeries.CategorySeriesRenderStyle;
import org.knowm.xchart.style.Styler;
import rpdg.bench.Measurement.Run;

/** Prints the tables, and draws the chart, of each workload's latest {@link Speed} run. */
public final class SpeedTables {
  private static final ObjectMapper JSON = new ObjectMapper();

  private SpeedTables() {}

  private static Path folder() throws IOException {
    String master = Harness.master().startsWith("local-cluster") ? "cluster" : "local";
    return Files.createDirectories(Path.of("target", "bench", "results", master));
  }

  static void store(Measurement measurement) throws IOException {
    JSON.writeValue(folder().resolve(measurement.workload() + ".json").toFile(), measurement);
    System.err.println(measurement);
  }

  public static void main(String[] none) throws IOException {
    List<Measurement> all = new ArrayList<>();
    for (Workload workload : Workloads.CORE) {
      Path file = folder().resolve(workload.name() + ".json");
      if (Files.exists(file)) {
        all.add(JSON.readValue(file.toFile(), Measurement.class));
      }
    }
    printHeader(
        "Workload",
        "MLlib / RPDG",
        "RPDG s (passes, jobs)",
        "PDG s (passes, jobs)",
        "MLlib s (iterations, jobs)",
        "liblinear s");
    for (Measurement m : all) {
      double accuracy = Workloads.named(m.workload()).accuracy();
      printRow(
          m.workload(),
          (m.mllib().error() > accuracy ? "over " : "") + figure(m.speedUp()),
          cell(m.rpdg()),
          cell(m.pdg()),
          cell(m.mllib()) + shortfall(m.mllib().error(), accuracy),
          m.liblinear() == null
              ? ""
              : figure(m.liblinear().seconds()) + shortfall(m.liblinear().error(), accuracy));
    }
    double logs = all.stream().mapToDouble(m -> Math.log(m.speedUp())).average().orElse(0);
    System.out.println("\nGeometric mean: " + figure(Math.exp(logs)));

    printHeader(
        "Workload",
        "Best objective",
        "RPDG s",
        "Sampled steps",
        "RPDG / PDG",
        "MLlib s",
        "Its error");
    for (Measurement m : all) {
      printRow(
          m.workload(),
          String.format(Locale.ROOT, "%.8f", m.objective()),
          m.rpdg().seconds(),
          m.rpdg().sampledSteps(),
          m.rpdg().seconds() / m.pdg().seconds(),
          m.mllibDefaults().seconds(),
          error(m.mllibDefaults().error()));
    }
    draw(all, folder().resolve("speed.png"));
  }

  private static String cell(Run run) {
    return figure(run.seconds()) + " (" + Math.round(run.passes()) + ", " + run.jobs() + ")";
  }

  private static String shortfall(double error, double accuracy) {
    return error > accuracy ? ", stopped at " + error(error) : "";
  }

  private static String error(double error) {
    return error < 1e-9
        ? "under 1e-9"
        : String.format(Locale.ROOT, "%.0e", error).replace("e-0", "e-");
  }

  private static void draw(List<Measurement> all, Path file) throws IOException {
    CategoryChart chart =
        new CategoryChartBuilder()
            .width(900)
            .height(460)
            .title("Seconds to the same accuracy")
            .yAxisTitle("seconds")
            .build();
    chart
        .getStyler()
        .setDefaultSeriesRenderStyle(CategorySeriesRenderStyle.Scatter)
        .setOverlapped(true)
        .setYAxisLogarithmic(true)
        .setXAxisLabelRotation(45)
        .setYAxisDecimalPattern("0.##")
        .setLegendPosition(Styler.LegendPosition.OutsideE)
        .setMarkerSize(12)
        .setChartBackgroundColor(Color.WHITE);
    List<String> names = all.stream().map(Measurement::workload).toList();
    chart.addSeries("MLlib", names, all.stream().map(m -> m.mllib().seconds()).toList());
    chart.addSeries("RPDG", names, all.stream().map(m -> m.rpdg().seconds()).toList());
    BitmapEncoder.saveBitmap(chart, file.toString(), BitmapEncoder.BitmapFormat.PNG);
    System.out.println("\nChart: " + file);
  }
}
