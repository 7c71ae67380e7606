package rpdg.job.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class OptionsFileTest {
  @Test
  void aValueNeverBecomesAnotherOption() throws IOException {
    StringWriter out = new StringWriter();

    OptionsFile.write(
        new TreeMap<>(
            Map.of("sql", "select *\nfrom t", "ignore", List.of("id", "row #"), "output", "here")),
        out);

    assertThat(out.toString().lines().filter(line -> !line.startsWith("#")))
        .containsExactly("ignore = id", "ignore = \"row #\"");
    assertThat(out.toString()).contains("Give --sql on the command line");
  }
}
