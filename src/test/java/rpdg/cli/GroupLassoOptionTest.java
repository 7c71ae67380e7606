package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupLassoOptionTest {
  @TempDir Path folder;

  /** One level of "signal" moves the label, and nothing else does. */
  @Test
  void foldsKeepOrDropWholeColumns() throws IOException {
    Random random = new Random(2);
    StringBuilder csv = new StringBuilder("signal,noise,y\n");
    for (int i = 0; i < 400; i++) {
      int level = random.nextInt(5);
      double label = (level == 0 ? 2 : 0) + random.nextGaussian();
      csv.append("s" + level + ",n" + random.nextInt(6) + "," + label + "\n");
    }
    Path input = Files.writeString(folder.resolve("rows.csv"), csv);
    Path output = folder.resolve("model");
    Cli.run(
            "train",
            "--label y --loss squared --group-lasso --folds 4 --select one-se",
            "--input",
            input,
            "--output",
            output)
        .succeeded();

    Map<String, Double> model = Cli.coefficients(output);
    assertThat(model.keySet().stream().filter(name -> model.get(name) != 0))
        .containsExactlyInAnyOrder(
            "signal=s0", "signal=s1", "signal=s2", "signal=s3", "signal=s4", "(intercept)");
    assertThat(Cli.summary(output).get("stopReason").asText()).isEqualTo("gap");
  }

  @Test
  void eachLibsvmIndexIsAGroupOfItsOwn() throws IOException {
    String fit = "--input tests-data/sparse.libsvm --reg-param 0.03";
    Cli.run("train", fit, "--group-lasso --output", folder.resolve("groups")).succeeded();
    Cli.run("train", fit, "--elastic-net-param 1 --output", folder.resolve("lasso")).succeeded();

    assertThat(Cli.summary(folder.resolve("groups")).get("objective").asDouble())
        .isCloseTo(Cli.summary(folder.resolve("lasso")).get("objective").asDouble(), within(1e-6));
  }

  @Test
  void refusesGroupsWithoutAnL1Term() {
    String fit = "--input tests-data/sparse.libsvm --group-lasso --elastic-net-param 0 --output";

    assertThat(Cli.run("train", fit, folder.resolve("model")).refusal()).contains("above 0");
  }
}
