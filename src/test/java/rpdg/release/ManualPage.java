package rpdg.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rpdg.cli.Cli;
import rpdg.cli.DryRun;

/**
 * Runs the fenced examples of a Markdown page: its commands in order, and then its Java blocks as
 * one program. tests-data/README.md has the rules, and test_manual.py runs the Python blocks.
 */
final class ManualPage {
  private static final Pattern FENCE = Pattern.compile("(?ms)^ *```(\\w*) *(\\S*)\n(.*?)^ *```");
  private static final Pattern COMMAND = Pattern.compile("(?m)^ *(?:submit/)?rpdg (.*)");
  private static final Pattern CONFIG = Pattern.compile("--config (conf/\\S+)");
  private static final Pattern WORD = Pattern.compile("(?:\"[^\"]*\"|'[^']*'|\\S)+");
  private static final Pattern IMPORT = Pattern.compile("(?m)^ *import .*;");
  private static final Pattern REMOTE = Pattern.compile("\\w:/|jdbc:");

  private static final String PROGRAM =
      """
      import static org.assertj.core.api.Assertions.*;
      import java.nio.file.*;
      import java.util.*;
      import org.apache.spark.ml.*;
      import org.apache.spark.ml.classification.*;
      import org.apache.spark.ml.feature.*;
      import org.apache.spark.ml.regression.*;
      import org.apache.spark.sql.*;
      import rpdg.cli.Cli;
      import rpdg.ml.*;
      %s
      public final class Page {
        static SparkSession spark = SparkSession.builder().getOrCreate();
        static Dataset<Row> training = rpdg.release.Fixtures.training();
        static String printed;

        public static void main(String[] arguments) throws Exception {
          printed = arguments[0];
      %s
        }
      }
      """;

  private final Path page;
  private final Path home;
  private final Path scratch;

  private final StringBuilder printed = new StringBuilder();
  private final StringBuilder statements = new StringBuilder();

  /**
   * Prepares one run of the page.
   *
   * @param home the folder that holds the page's {@code conf/}
   * @param scratch an empty folder, which takes the page's {@code out/}
   */
  ManualPage(Path page, Path home, Path scratch) {
    this.page = page;
    this.home = home;
    this.scratch = scratch;
  }

  /** A page's blocks, and then the configuration files that they name. */
  static List<String> examples(Path page, Path home) throws IOException {
    List<String> texts =
        new ArrayList<>(
            FENCE.matcher(Files.readString(page)).results().map(MatchResult::group).toList());
    for (MatchResult file : CONFIG.matcher(String.join("\n", texts)).results().toList()) {
      texts.add(Files.readString(home.resolve(file.group(1))));
    }
    return texts;
  }

  void run() throws Throwable {
    for (MatchResult block : FENCE.matcher(Files.readString(page)).results().toList()) {
      String mark = block.group(2);
      assertThat(mark).as("the mark of a block in %s", page).isIn("", "no_run", "ignore");
      switch (mark.equals("ignore") ? "" : block.group(1)) {
        case "sh", "bash" -> commands(block.group(3), mark.isEmpty());
        case "properties" -> settings(block.group(3));
        case "java" -> java(block.group(3), mark.isEmpty());
        default -> {}
      }
    }
    if (!statements.isEmpty()) {
      List<String> imports = IMPORT.matcher(statements).results().map(MatchResult::group).toList();
      String body = relocated(IMPORT.matcher(statements).replaceAll(""));
      String source = PROGRAM.formatted(String.join("\n", imports), body);
      Javac.run(page, "Page", source, printed.toString());
    }
  }

  private void commands(String block, boolean runs) throws IOException {
    for (MatchResult line : COMMAND.matcher(block.replace("\\\n", " ")).results().toList()) {
      List<String> args = new ArrayList<>(words(line.group(1)));
      int at = args.indexOf("--config") + 1;
      String config = at == 0 ? "" : Files.readString(home.resolve(args.get(at)));
      if (at > 0) {
        args.set(at, configFile(config));
      }
      if (runs) {
        requireLocal(line.group() + "\n" + config);
        Cli run = Cli.run(args.toArray());
        assertThat(run.code()).as("%s%n%s", line.group(), run.err()).isZero();
        printed.append(run.out()).append(run.err());
      } else {
        DryRun.assertAccepted(args);
      }
    }
  }

  /** A command's words without their quotes, up to a comment, a redirection or a pipe. */
  private List<String> words(String line) {
    return WORD.matcher(line)
        .results()
        .map(MatchResult::group)
        .takeWhile(word -> !word.matches("[#>|].*"))
        .map(word -> relocated(word.replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2")))
        .toList();
  }

  private void settings(String block) throws IOException {
    DryRun.assertAccepted(
        List.of("train", "--config", configFile(block), "--input", "in", "--output", "out"));
  }

  private void java(String block, boolean runs) {
    if (runs) {
      requireLocal(block);
    }
    statements.append(
        runs ? block : "new Object() { void unused() throws Exception {\n" + block + "}};\n");
  }

  private void requireLocal(String example) {
    assertThat(example)
        .as("An example in %s that names a host or a store needs the mark no_run", page)
        .doesNotContainPattern(REMOTE);
  }

  private String configFile(String text) throws IOException {
    return Files.writeString(scratch.resolve("example.conf"), relocated(text)).toString();
  }

  private String relocated(String text) {
    return text.replaceAll("(?<![\\w/.-])out/", Matcher.quoteReplacement(scratch + "/out/"));
  }
}
