package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.testing.LocalSpark;
import rpdg.testing.fault.Faults;
import rpdg.testing.fault.FaultyDisk;

/** The validation rows have slope 1, so a model of slope s has the error |s - 1| on them. */
class RetrainTest {
  @TempDir Path folder;
  private Path root;
  private String registry;

  @BeforeEach
  void chooseTheRegistry() {
    root = folder.resolve("registry");
    registry = FaultyDisk.Store.at(root, LocalSpark.session().sparkContext().hadoopConfiguration());
  }

  private Path rows(double slope) throws IOException {
    String text = "x,label\n-1,%s\n1,%s\n".formatted(-slope, slope);
    return Files.writeString(folder.resolve(slope + ".csv"), text);
  }

  private Cli retrain(double slope, String options) throws IOException {
    return Cli.run(
        "retrain",
        "--loss squared --registry",
        registry,
        "--validation",
        Files.copy(rows(1), folder.resolve("held.csv"), StandardCopyOption.REPLACE_EXISTING),
        "--input",
        rows(slope),
        options);
  }

  private void assertCurrent(double slope) throws IOException {
    Cli run = Cli.run("evaluate", "--json --model", registry, "--input", rows(0)).succeeded();
    assertThat(run.json().get("rmse").asDouble()).isCloseTo(slope, within(1e-4));
  }

  @Test
  void onlyAConvergedModelWithinTheMarginIsPublishedAndOnlyOnce() throws IOException {
    assertThat(retrain(2, "--run-id mon").succeeded().out()).contains("Published version 1");
    assertThat(retrain(1, "--run-id mon").succeeded().out()).contains("nothing to do");

    Cli worse = retrain(2.02, "--run-id tue");
    worse.endedWith(4);
    assertThat(worse.out()).contains("Held back: validation RMSE 1.02 against 1 for version 1");
    assertThat(Cli.coefficients(root.resolve("unpublished")).get("x"))
        .isCloseTo(2.02, within(1e-4));
    retrain(1, "--run-id tue").endedWith(4);
    retrain(1, "--run-id wed --max-passes 1").endedWith(3);
    assertCurrent(2);

    assertThat(retrain(2.005, "--run-id wed").succeeded().out()).contains("Published version 2");
    assertCurrent(2.005);
    Cli.run("rollback", "--registry", registry).succeeded();
    assertCurrent(2);
    assertThat(Cli.run("versions", "--registry", registry).succeeded().out().lines().skip(1))
        .map(line -> line.replaceAll("\\s+\\S+Z", "").replaceAll(" +", " "))
        .containsExactly(
            " 2 wed validation RMSE 1.005 against 1 for version 1", "* 1 mon validation RMSE 1");
  }

  @Test
  void aRunThatIsOvertakenIsComparedWithTheModelThatOvertookIt() throws IOException {
    Faults.Hook better = event -> retrain(1.5, "--run-id fast").succeeded();
    Cli slow;
    try (Faults.Installed hook = Faults.install(Faults.at("create .*/trace.csv", 1, better))) {
      slow = retrain(2, "--run-id slow");
    }
    slow.endedWith(4);
    assertThat(slow.out()).contains("RMSE 1 against 0.5 for version 1");
    assertCurrent(1.5);
  }

  @Test
  void aFullDiskGivesOneMessageAndLosesNothing() throws IOException {
    retrain(2, "--run-id mon").succeeded();
    for (String from : List.of(".*", ".*/model/.*part-.*", ".*/summary.json", ".*/log/.*")) {
      try (Faults.Installed full = Faults.install(Faults.fullFrom(from))) {
        Cli run = retrain(1.5, "--run-id tue");
        run.endedWith(2);
        assertThat(run.messages())
            .containsExactly(
                "Error: Cannot write the registry " + registry + ": No space left on device");
      }
    }
    assertCurrent(2);
    assertThat(retrain(1.5, "--run-id tue").succeeded().out()).contains("Published version 2");
    assertThat(root.resolve("versions").toFile().list()).hasSize(2);
  }

  @Test
  void aModelOfAClassThatTheCurrentOneLacksWaitsForAPerson() throws IOException {
    String rows = "x,label\n" + "0,no\n1,no\n1,yes\n2,yes\n".repeat(20);
    Path input = folder.resolve("input.csv");
    Object[] night = {
      "retrain", "--reg-param 0.1 --registry", root, "--input", input, "--run-id=a"
    };
    Files.writeString(input, rows);
    Cli.run(night).succeeded();

    Files.writeString(input, rows + "2,maybe\n".repeat(20));
    night[night.length - 1] = "--run-id=b";
    Cli held = Cli.run(night);
    held.endedWith(4);
    assertThat(held.out()).contains("cannot be compared", "'maybe'", "--skip-comparison");
    Object[] forced = Stream.concat(Stream.of(night), Stream.of("--skip-comparison")).toArray();
    assertThat(Cli.run(forced).succeeded().out()).contains("Published version 2");

    Cli.run("predict", "--model", root, "--input", input, "--output", folder.resolve("scored"))
        .succeeded();
    assertThat(Cli.table(folder.resolve("scored")).get(0)).containsKey("probability_maybe");
  }
}
