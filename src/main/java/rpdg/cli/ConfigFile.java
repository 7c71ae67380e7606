package rpdg.cli;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import rpdg.job.input.Cells;
import rpdg.job.input.Names;
import rpdg.job.input.Words;
import rpdg.problem.BadInputException;

/** Lines of {@code option = value}, which stand in for options that the command line lacks. */
final class ConfigFile {
  private static final String OPTION = "--config";
  private static final int LARGEST_BYTES = 16 << 20;
  private static final Pattern LINE = Pattern.compile("(?s)(?:--)?([\\w.-]++)\\h*+[=:]?\\h*+(.*)");
  private static final Pattern QUOTED = Pattern.compile("(?s)([\"'])(.*?)\\1(\\h+#.*)?");
  private static final Pattern COMMENT = Pattern.compile("(?s)(^|\\h+)#.*");

  /** Options that stand for each other, so that one on the command line overrides the file's. */
  private static final List<Set<String>> ALTERNATIVES =
      List.of(Set.of("--input", "--table", "--sql"), Set.of("--output", "--output-table"));

  private final CommandLine command;
  private final Set<String> given;
  private final List<String> args = new ArrayList<>();

  private ConfigFile(CommandLine command, List<String> commandLine) {
    this.command = command;
    given =
        commandLine.stream()
            .map(arg -> arg.split("=", 2)[0])
            .collect(Collectors.toCollection(HashSet::new));
    ALTERNATIVES.stream().filter(some -> !Collections.disjoint(some, given)).forEach(given::addAll);
  }

  /** Returns the arguments with the file's options put in after the command's name. */
  static List<String> expand(CommandLine root, List<String> args) {
    CommandLine command = root;
    int names = 0;
    CommandLine next;
    while (names < args.size() && (next = command.getSubcommands().get(args.get(names))) != null) {
      command = next;
      names++;
    }
    String file = file(args);
    if (file == null || command.getCommandSpec().findOption(OPTION) == null) {
      return args;
    }
    ConfigFile config = new ConfigFile(command, args);
    List<String> lines = read(file).lines().map(Cells::trim).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isEmpty() && !lines.get(i).startsWith("#")) {
        config.add(lines.get(i), file + ", line " + (i + 1) + ": ");
      }
    }
    List<String> all = new ArrayList<>(args);
    all.addAll(names, config.args);
    return all;
  }

  /**
   * False if the arguments name a pipe, which can be read only once, or a file that is elsewhere.
   */
  static boolean canBePreviewed(List<String> args) {
    String file = file(args);
    return file == null || new File(file).isFile();
  }

  private static @Nullable String file(List<String> args) {
    for (int i = 0; i < args.size(); i++) {
      if (args.get(i).startsWith(OPTION + "=")) {
        return args.get(i).substring(OPTION.length() + 1);
      } else if (args.get(i).equals(OPTION) && i + 1 < args.size()) {
        return args.get(i + 1);
      }
    }
    return null;
  }

  private static String read(String file) {
    byte[] sent = ClusterMode.config().orElse(null);
    try (InputStream raw =
            sent == null ? Files.newInputStream(Paths.get(file)) : new ByteArrayInputStream(sent);
        BOMInputStream in =
            BOMInputStream.builder()
                .setInputStream(raw)
                .setByteOrderMarks(
                    ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
                .get()) {
      String charset = in.hasBOM() ? in.getBOMCharsetName() : StandardCharsets.UTF_8.name();
      byte[] bytes = in.readNBytes(LARGEST_BYTES);
      if (in.read() >= 0) {
        throw new IOException("it is too large to be one");
      }
      return Charset.forName(charset).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new BadInputException("Save the configuration file " + file + " as UTF-8.", e);
    } catch (NoSuchFileException e) {
      throw new BadInputException("The configuration file " + file + " does not exist.", e);
    } catch (IOException | InvalidPathException e) {
      throw new BadInputException(
          "Cannot read the configuration file " + file + ": " + e.getMessage(), e);
    }
  }

  private void add(String line, String place) {
    Matcher parts = LINE.matcher(line);
    if (!parts.matches()) {
      throw new BadInputException(place + "expected 'option = value'.");
    }
    String key = parts.group(1);
    Matcher quoted = QUOTED.matcher(parts.group(2));
    String value =
        quoted.matches() ? quoted.group(2) : COMMENT.matcher(parts.group(2)).replaceFirst("");
    if (key.startsWith("spark.")) {
      value = key + "=" + value;
      key = "conf";
    }
    String name = "--" + key;
    OptionSpec option = command.getCommandSpec().optionsMap().get(name);
    if (option == null || name.equals(OPTION)) {
      if (option != null || !anotherCommandHas(name)) {
        Set<String> options = command.getCommandSpec().optionsMap().keySet();
        throw new BadInputException(
            "%s%s is not an option that a file can set.%s"
                .formatted(place, Words.quote(key), option == null ? suggest(key, options) : ""));
      }
    } else if (given.contains(name) && !key.equals("conf")) {
      return;
    } else if (option.arity().max() > 0) {
      args.add(name + "=" + value);
    } else if (isOn(value, place + key)) {
      args.add(name);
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
