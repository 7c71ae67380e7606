package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cross-validation on the command line. */
class FoldsTest {
  private static final double[] X = {-3, -1, 0, 2, 5, 11};
  private static final double[] Y = {-1, -2, 1, 0, 4, 3};
  private static final String RIDGE = "--loss squared --no-standardization --tol 1e-13";

  @TempDir Path folder;

  private Cli train(String options) throws IOException {
    String rows =
        IntStream.range(0, X.length)
            .mapToObj(i -> X[i] + "," + Y[i] + "\n")
            .collect(Collectors.joining("", "x,label\n", ""));
    Path input = Files.writeString(folder.resolve("rows.csv"), rows);
    return Cli.run("train", "--input", input, "--output", folder.resolve("out"), options);
  }

  /** MLlib's ridge has the slope cov(x, y) / (var(x) + L / sd(y)), here over all rows but one. */
  private static double leftOutResidual(int row, double regParam) {
    int[] rest = IntStream.range(0, X.length).filter(i -> i != row).toArray();
    double x = IntStream.of(rest).mapToDouble(i -> X[i]).average().orElseThrow();
    double y = IntStream.of(rest).mapToDouble(i -> Y[i]).average().orElseThrow();
    double xx = IntStream.of(rest).mapToDouble(i -> (X[i] - x) * (X[i] - x)).sum() / rest.length;
    double xy = IntStream.of(rest).mapToDouble(i -> (X[i] - x) * (Y[i] - y)).sum() / rest.length;
    double yy = IntStream.of(rest).mapToDouble(i -> (Y[i] - y) * (Y[i] - y)).sum() / rest.length;
    return Y[row] - y - xy / (xx + regParam / Math.sqrt(yy)) * (X[row] - x);
  }

  @Test
  void aFoldForEachRowGivesTheLeaveOneOutErrorOfTheFormula() throws IOException {
    train(RIDGE + " --folds 6 --reg-param 0.1,10,1000").succeeded();
    List<Map<String, String>> table = Cli.table(folder.resolve("out/folds.csv"));
    assertThat(table).hasSize(3);
    for (Map<String, String> line : table) {
      double regParam = Double.parseDouble(line.get("regParam"));
      double squares =
          IntStream.range(0, 6).mapToDouble(i -> Math.pow(leftOutResidual(i, regParam), 2)).sum();
      assertThat(Double.parseDouble(line.get("error")))
          .isCloseTo(Math.sqrt(squares / 6), within(1e-6));
    }
    assertThat(Cli.summary(folder.resolve("out")).get("regParam").asDouble()).isEqualTo(10);
    assertThat(folder.resolve("out/report.html"))
        .content()
        .contains("RMSE against penalty", "coefficient against penalty (x, this model)");
  }

  @Test
  void rowsThatShareAValueStayTogether() throws IOException {
    // Each shop's label is its own, so only a shop that was split could be predicted from its name.
    String rows =
        IntStream.range(0, 120)
            .mapToObj(i -> "s%d,%d,%d\n".formatted(i % 12, i % 12, i % 2))
            .collect(Collectors.joining("", "name,shop,label\n", ""));
    Path input = Files.writeString(folder.resolve("shops.csv"), rows);
    assertThat(heldOutError(input, "split", "--folds 3 --ignore shop")).isLessThan(0.1);
    assertThat(heldOutError(input, "whole", "--folds 3 --fold-column shop"))
        .isCloseTo(Math.log(2), within(1e-3));
    assertThat(Cli.coefficients(folder.resolve("whole"))).doesNotContainKey("shop");
    heldOutError(input, "each", "--fold-column shop --validation-fraction 0.2");
    assertThat(Cli.summary(folder.resolve("each")).at("/crossValidation/folds").asInt())
        .isEqualTo(12);
  }

  private double heldOutError(Path input, String output, String options) throws IOException {
    Cli.run(
            "train",
            "--input",
            input,
            "--output",
            folder.resolve(output),
            "--reg-param 0.01",
            options)
        .succeeded();
    return Cli.summary(folder.resolve(output)).at("/crossValidation/error").asDouble();
  }

  @Test
  void aFoldColumnThatCannotServeIsRefused() throws IOException {
    Path input =
        Files.writeString(folder.resolve("in.csv"), "x,site,gap,label\n1,a,1,0\n2,b,,1\n3,a,2,1\n");
    Function<String, String> refusal =
        options ->
            Cli.run("train", "--input", input, "--output", folder.resolve("no"), options).refusal();
    assertThat(refusal.apply("--fold-column sit")).contains("--fold-column", "'site'");
    assertThat(refusal.apply("--fold-column label")).contains("cannot be the label");
    assertThat(refusal.apply("--fold-column gap")).contains("line 3", "'gap' is missing");
    assertThat(refusal.apply("--fold-column site --folds 3")).contains("2 values, too few");
    assertThat(refusal.apply("--fold-column site")).contains("all rows are of one class");
  }

  private Cli sparse(String output, String options) {
    return Cli.run(
        "train",
        "--input tests-data/sparse.libsvm --overwrite --output",
        folder.resolve(output),
        options);
  }

  @Test
  void runsThatEachGainOneStageEndOnTheSameBits() {
    String options = "--folds 2 --reg-param 0.1,0.05 --elastic-net-param 0.5 --tol 1e-3";
    String cut = options + " --time-budget 0 --checkpoint " + folder.resolve("state");
    Cli run = sparse("resumed", cut).endedWith(3);
    assertThat(run.err()).contains("the choice is not final");
    for (int runs = 1; run.code() == 3; runs++) {
      assertThat(runs).isLessThan(20);
      run = sparse("resumed", cut);
    }
    run.succeeded();
    sparse("whole", options).succeeded();
    for (String file : List.of("folds.csv", "coefficients.csv")) {
      assertThat(folder.resolve("resumed/" + file))
          .hasSameBinaryContentAs(folder.resolve("whole/" + file));
    }
  }

  @Test
  void retrainPublishesTheChoiceAndLeavesNoCheckpoint() throws IOException {
    Path registry = folder.resolve("registry");
    Path state = Files.createDirectory(folder.resolve("state"));
    Cli run =
        Cli.run(
            "retrain",
            "--input tests-data/sparse.libsvm --folds 2 --reg-param 1,0.1 --registry",
            registry,
            "--checkpoint",
            state);
    assertThat(run.succeeded().out()).contains("Published version 1");
    try (Stream<Path> files = Files.walk(folder)) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .contains("folds.csv")
          .noneMatch(name -> name.startsWith("fold-"));
    }
  }

  @Test
  void optionsThatMakeNoSenseAreRefused() throws IOException {
    assertThat(train("--folds 1").refusal()).contains("--folds", "from 2 to 100");
    assertThat(train("--select one-se").refusal()).contains("no meaning without --folds");
    assertThat(train("--folds 2 --select worst").refusal()).contains("--select", "one-se");
    assertThat(train(RIDGE + " --folds 7").refusal()).contains("7 folds need as many rows");
  }
}
