package rpdg.cli;

import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import rpdg.job.input.SqlText;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/** Lines of {@code option = value}, which stand in for options that the command line lacks. */
final class ConfigFile {
  private static final String OPTION = "--config";

  /** Options of KEY=VALUE, of which the command line overrides only the keys that it has. */
  private static final Set<String> KEYED = Set.of("--conf", "--read-option");

  /** Options that stand for each other, so that one on the command line overrides the file's. */
  private static final List<Set<String>> ALTERNATIVES =
      List.of(Set.of("--input", "--table", "--sql"), Set.of("--output", "--output-table"));

  private final CommandLine command;
  private final Set<String> given;
  private final List<String> args = new ArrayList<>();

  /** The lines of an options.conf from which a possible secret was left out. */
  private final List<ConfigLine> withheld = new ArrayList<>();

  private ConfigFile(CommandLine command, List<String> commandLine) {
    this.command = command;
    given =
        ConfigLine.of(commandLine).stream()
            .map(option -> "--" + option.key())
            .collect(Collectors.toCollection(HashSet::new));
    ALTERNATIVES.stream().filter(some -> !Collections.disjoint(some, given)).forEach(given::addAll);
  }

  /** Returns the arguments with the file's options put in after the command's name. */
  static List<String> expand(CommandLine root, List<String> args, Consumer<String> warn) {
    CommandLine command = root;
    int names = 0;
    CommandLine next;
    while (names < args.size() && (next = command.getSubcommands().get(args.get(names))) != null) {
      command = next;
      names++;
    }
    String file = ConfigLine.file(args);
    if (file == null || command.getCommandSpec().findOption(OPTION) == null) {
      return args;
    }
    ConfigFile config = new ConfigFile(command, args);
    ConfigLine.read(file, ClusterMode.config().orElse(null), warn).forEach(config::add);
    List<String> all = new ArrayList<>(args);
    all.addAll(names, config.args);
    config.requireWithheld(all);
    return all;
  }

  /**
   * False if the arguments name a pipe, which can be read only once, or a file that is elsewhere.
   */
  static boolean canBePreviewed(List<String> args) {
    String file = ConfigLine.file(args);
    return file == null || new File(file).isFile();
  }

  private void add(ConfigLine line) {
    String key = line.key();
    String value = line.value();
    String place = line.place();
    String name = "--" + key;
    OptionSpec option = command.getCommandSpec().optionsMap().get(name);
    if (option == null || name.equals(OPTION)) {
      if (option != null || !anotherCommandHas(name)) {
        Set<String> options = command.getCommandSpec().optionsMap().keySet();
        throw new BadInputException(
            "%s%s is not an option that a file can set.%s"
                .formatted(place, Words.quote(key), option == null ? suggest(key, options) : ""));
      }
    } else if (given.contains(name) && !KEYED.contains(name)) {
      return;
    } else if (value.contains(SqlText.HIDDEN)) {
      withheld.add(line);
    } else if (option.arity().max() > 0) {
      args.add(name + "=" + value);
    } else if (isOn(value, place + key)) {
      args.add(name);
    }
  }

  private void requireWithheld(List<String> all) {
    for (ConfigLine line : withheld) {
      String name = "--" + line.key();
      String key = KEYED.contains(name) ? line.value().replaceFirst("(?s)=.*", "=") : "";
      if (ConfigLine.of(all).stream()
          .filter(option -> option.key().equals(line.key()))
          .noneMatch(option -> option.value().regionMatches(true, 0, key, 0, key.length()))) {
        throw new BadInputException(
            "%sthe value was not stored, as it may hold a secret. Give %s %s... again on the command line."
                .formatted(line.place(), name, key));
      }
    }
  }

  private static String suggest(String key, Set<String> options) {
    return Names.suggestion(key, options.stream().map(o -> o.replaceFirst("^-+", "")).toList());
  }

  /** One file may serve several commands. */
  private boolean anotherCommandHas(String name) {
    return command.getCommandSpec().root().subcommands().values().stream()
        .anyMatch(other -> other.getCommandSpec().optionsMap().containsKey(name));
  }

  private static boolean isOn(String value, String option) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "", "true", "yes" -> true;
      case "false", "no" -> false;
      default ->
          throw new BadInputException(
              option + " must be true or false, not " + Words.quote(value) + ".");
    };
  }
}
