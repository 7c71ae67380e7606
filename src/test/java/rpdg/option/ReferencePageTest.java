package rpdg.option;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds docs/options.md equal to the table. With -Drpdg.rewrite=true it writes the page. */
class ReferencePageTest {
  private static final Path PAGE = Path.of("docs/options.md");
  private static final String HEAD =
      """
      # Options

      Every flag of the commands, and every Param that the estimators add to MLlib's or redefine. A flag without its dashes is a key
      for `--config`, and a Param is a keyword in Python. Flags with `...` may be repeated. A default that is not an allowed value stands for
      "not given", and only the Param accepts it.

      This page is generated from the table in `rpdg.option`, by `mvn test -Dtest=ReferencePageTest -Drpdg.rewrite=true`.
      """;

  @Test
  void thePageIsTheTable() throws IOException {
    String page =
        OptionTable.TOPICS.stream()
            .map(ReferencePageTest::section)
            .collect(Collectors.joining("", HEAD, ""));
    if (Boolean.getBoolean("rpdg.rewrite")) {
      Files.writeString(PAGE, page);
    }
    assertThat(Files.readString(PAGE)).as("Run this test with -Drpdg.rewrite=true").isEqualTo(page);
  }

  @ParameterizedTest
  @EnumSource(Host.class)
  void noHostHasTwoOptionsOfOneName(Host host) {
    assertThat(OptionTable.of(host)).extracting(Option::name).isNotEmpty().doesNotHaveDuplicates();
    assertThat(OptionTable.of(host).stream().map(Option::param).filter(name -> !name.isEmpty()))
        .doesNotHaveDuplicates();
  }

  private static String section(Topic topic) {
    boolean params = topic.options().stream().anyMatch(option -> !option.param().isEmpty());
    String commands =
        topic.commands().size() + Host.ESTIMATORS.size() == Host.values().length
            ? "every command"
            : titles(topic.commands());
    StringBuilder text = new StringBuilder("\n## " + topic.title() + "\n\n");
    text.append(("Flags of " + commands + ". " + topic.introduction()).strip())
        .append(params ? "\n\n| Flag | Param |" : "\n\n| Flag |")
        .append(" Default | Meaning |\n")
        .append("| --- ".repeat(params ? 4 : 3))
        .append("|\n");
    for (Option<?> option : topic.options()) {
      String flag =
          option.isFlag()
              ? (option.flag() + " " + option.label()).strip() + (option.isArray() ? "..." : "")
              : "";
      text.append(cell(flag))
          .append(params ? cell(option.param()) : "")
          .append(cell(option.defaultText().orElse("")))
          .append("| ")
          .append(option.description().replaceAll("--[a-z-]+", "`$0`"))
          .append(exceptions(option, topic))
          .append(" |\n");
    }
    return text.toString();
  }

  /** Who has an option, where that is not every command of its topic or every estimator. */
  private static String exceptions(Option<?> option, Topic topic) {
    Predicate<Host> estimator = Host.ESTIMATORS::contains;
    List<Host> commands = option.hosts().stream().filter(estimator.negate()).toList();
    List<Host> estimators = option.hosts().stream().filter(estimator).toList();
    return (commands.isEmpty() || commands.equals(topic.commands())
            ? ""
            : " A flag of " + titles(commands) + ".")
        + (estimators.isEmpty() || estimators.size() == Host.ESTIMATORS.size()
            ? ""
            : " A Param of " + titles(estimators) + ".");
  }

  private static String titles(List<Host> hosts) {
    return hosts.stream().map(host -> "`" + host.title() + "`").collect(Collectors.joining(", "));
  }

  private static String cell(String code) {
    return code.isEmpty() ? "| " : "| `" + code + "` ";
  }
}
