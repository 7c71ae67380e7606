package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.job.LibraryRun;
import rpdg.option.Host;
import rpdg.terms.SmoothTerm;
import rpdg.terms.Term;
import rpdg.terms.curve.Axis;
import rpdg.testing.LocalSpark;
import rpdg.testing.Rscript;

/** Curves and their intervals on real tables, against mgcv's. docs/smooths.md states the limits. */
class SmoothReferenceTest {
  @TempDir static Path folder;

  private static final Map<String, String> LOSSES =
      Map.of("gaussian", "squared", "binomial", "logistic", "poisson", "poisson");

  record SmoothTrial(String table, String family, String label, String terms) {}

  static List<SmoothTrial> trials() {
    return List.of(
        new SmoothTrial("mcycle", "gaussian", "accel", "s(times)"),
        new SmoothTrial("boston", "gaussian", "medv", "s(lstat) + s(rm) + s(crim)"),
        new SmoothTrial("nottem", "gaussian", "temp", "s(month, period = 12) + s(year)"),
        new SmoothTrial("pima", "binomial", "type", "s(glu) + s(bmi) + s(age)"),
        new SmoothTrial("biopsy", "binomial", "class", "s(V1) + s(V3)"),
        new SmoothTrial("quakes", "poisson", "stations", "s(mag) + s(depth)"),
        new SmoothTrial("epil", "poisson", "y", "s(base) + s(age)"));
  }

  @BeforeAll
  static void fitHereAndInR() throws IOException {
    String script = Files.readString(Path.of("tests-data/smooths.R"));
    Rscript.run(folder, script);
    StringBuilder list = new StringBuilder("table\tfamily\tlabel\n");
    for (SmoothTrial trial : trials()) {
      list.append(String.join("\t", trial.table, trial.family, trial.label)).append('\n');
      fit(trial);
    }
    Files.writeString(folder.resolve("trials.tsv"), list);
    Rscript.run(folder, script);
  }

  private static void fit(SmoothTrial trial) throws IOException {
    Map<String, Object> options =
        Map.of(
            "input",
            folder.resolve(trial.table + ".csv"),
            "formula",
            trial.label + " ~ " + trial.terms,
            "loss",
            LOSSES.get(trial.family),
            "standard-errors",
            "model");
    LibraryRun run =
        LibraryRun.of(LocalSpark.session().range(0), Host.TRAIN, options, (penalty, stage) -> {});
    Path own = Files.createDirectory(folder.resolve(trial.table));
    for (String file : List.of("effects.csv", "summary.json")) {
      Files.writeString(own.resolve(file), run.files().text(file).orElseThrow());
    }
    StringBuilder axes = new StringBuilder("term\tcolumn\tcyclic\tcentre\tunit\tknots\n");
    for (Term term : run.model().preparation().design().terms()) {
      Axis axis = ((SmoothTerm) term).axis();
      axes.append(
          "%s\t%s\t%s\t%s\t%s\t%s\n"
              .formatted(
                  term.name(),
                  term.plainName(),
                  axis.cyclic(),
                  axis.warp().centre(),
                  axis.warp().unit(),
                  axis.knots().stream().map(String::valueOf).collect(Collectors.joining(" "))));
    }
    Files.writeString(own.resolve("axes.tsv"), axes);
  }

  @ParameterizedTest
  @MethodSource("trials")
  void theSameSplinesGiveTheFitOfBam(SmoothTrial trial) throws IOException {
    List<Map<String, String>> rows = Cli.table(folder.resolve(trial.table).resolve("same.csv"));

    assertThat(distances(rows).max().orElseThrow()).isLessThan(0.05);
    assertThat(widths(rows).max().orElseThrow()).isLessThan(0.02);
    for (JsonNode smooth : Cli.summary(folder.resolve(trial.table)).get("smooths")) {
      Map<String, String> own =
          rows.stream()
              .filter(row -> smooth.get("term").asText().equals(row.get("term")))
              .findAny()
              .orElseThrow();
      assertThat(smooth.get("degreesOfFreedom").asDouble())
          .isCloseTo(number(own, "freedom"), within(0.05));
    }
  }

  /** Under a link, gam also allows for how the rows' weights move with the strengths. */
  @ParameterizedTest
  @MethodSource("trials")
  void gamWithItsOwnSplinesGivesNearlyTheSameCurves(SmoothTrial trial) throws IOException {
    List<Map<String, String>> rows = Cli.table(folder.resolve(trial.table).resolve("default.csv"));

    assertThat(distances(rows).average().orElseThrow()).isLessThan(0.3);
    assertThat(distances(rows).max().orElseThrow()).isLessThan(1.5);
    assertThat(widths(rows).average().orElseThrow()).isLessThan(0.1);
    assertThat(widths(rows).max().orElseThrow()).isLessThan(0.25);
  }

  /** In mgcv's standard errors. */
  private static DoubleStream distances(List<Map<String, String>> rows) {
    return rows.stream()
        .mapToDouble(
            row -> Math.abs(number(row, "effect") - number(row, "mgcv")) / number(row, "error"));
  }

  /** How far each interval's width is from mgcv's, as a share of four standard errors. */
  private static DoubleStream widths(List<Map<String, String>> rows) {
    return rows.stream()
        .mapToDouble(
            row ->
                Math.abs(number(row, "upper") - number(row, "lower") - 2 * number(row, "margin"))
                    / (4 * number(row, "error")));
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
