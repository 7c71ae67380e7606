package rpdg.release;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The commands and Java examples of today's manual, and of each released one, work. */
class ManualTest {
  @TempDir Path folder;

  static Stream<Path> today() throws IOException {
    return Stream.concat(Stream.of(Path.of("README.md")), pagesIn("docs").stream());
  }

  static List<Path> released() throws IOException {
    List<Path> differing = new ArrayList<>();
    for (Path page : pagesIn("tests-data/examples")) {
      String name = page.getFileName().toString();
      Path today = name.equals("readme.md") ? Path.of("README.md") : Path.of("docs", name);
      if (!Files.exists(today)
          || !ManualPage.examples(today, Path.of("."))
              .equals(ManualPage.examples(page, page.getParent()))) {
        differing.add(page);
      }
    }
    return differing;
  }

  private static List<Path> pagesIn(String folder) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(folder))) {
      return files.filter(file -> file.toString().endsWith(".md")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("today")
  void aPageOfTheManualRuns(Path page) throws Throwable {
    new ManualPage(page, Path.of("."), folder).run();
  }

  @ParameterizedTest
  @MethodSource("released")
  void aReleasedPageRuns(Path page) throws Throwable {
    new ManualPage(page, page.getParent(), folder).run();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sh          | rpdg train --input absent.csv --output out/a            | absent.csv
          sh no_run   | rpdg train --input a --output b --no-such-flag          | Error:
          sh          | rpdg train --input file:///absent.csv --output out/a    | needs the mark no_run
          sh norun    | rpdg --help                                             | the mark of a block
          properties  | no-such-key = 1                                         | no-such-key
          java        | throw new IllegalStateException("it ran");              | it ran
          java no_run | new RpdgLinearSVC().setNothing();                       | setNothing
          """)
  void aBrokenExampleFails(String fence, String example, String message) throws IOException {
    Path page = folder.resolve("page.md");
    Files.write(page, List.of("```" + fence, example, "```"));

    assertThatThrownBy(new ManualPage(page, folder, folder)::run).hasMessageContaining(message);
  }
}
