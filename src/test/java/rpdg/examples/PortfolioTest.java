package rpdg.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import rpdg.solver.api.Solution;
import rpdg.testing.LocalSpark;

class PortfolioTest {
  @Test
  void theManualShowsThisExample() throws IOException {
    String source = Files.readString(Path.of("src/test/java/rpdg/examples/Portfolio.java"));
    assertThat(Files.readString(Path.of("docs/custom-problems.md")))
        .containsIgnoringWhitespaces(source.substring(source.indexOf("import ")));
  }

  @Test
  void theExampleFindsTheOptimum() {
    Solution found = Portfolio.inMemory();
    double[] x = found.point();
    // At the optimum each share is proportional to exp(-slope / mu).
    double[] slopes = new double[x.length];
    for (Portfolio.Shortfall scenario : Portfolio.SCENARIOS) {
      Arrays.setAll(slopes, j -> slopes[j] + scenario.gradient(x)[j]);
    }
    double[] odds = Arrays.stream(slopes).map(slope -> Math.exp(-slope / 0.1)).toArray();
    double total = Arrays.stream(odds).sum();
    assertThat(found.stop()).isEqualTo(Solution.Stop.GAP);
    assertThat(x).containsExactly(Arrays.stream(odds).map(o -> o / total).toArray(), within(3e-3));

    JavaSparkContext spark = JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext());
    assertThat(Portfolio.onSpark(spark).point()).isEqualTo(x);
  }
}
