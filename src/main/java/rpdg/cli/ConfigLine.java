package rpdg.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.text.TextDecoder;
import rpdg.problem.BadInputException;

/**
 * An option with its value: a line {@code option = value} of a configuration file, or the same from
 * the command line.
 *
 * @param key the option's name, without its dashes
 * @param place the file and the line, as a message starts with them
 */
record ConfigLine(String key, String value, String place) {
  private static final int LARGEST_BYTES = 16 << 20;
  private static final Pattern PADDING =
      Pattern.compile("\\A[\\s\\h\\p{Cf}]++|(?<![\\s\\h\\p{Cf}])[\\s\\h\\p{Cf}]++\\z");
  private static final Pattern LINE = Pattern.compile("(?s)(?:--)?([\\w.-]++)\\h*+[=:]?\\h*+(.*)");
  private static final Pattern QUOTED = Pattern.compile("(?s)([\"'])(.*?)\\1(\\h+#.*)?");
  private static final Pattern COMMENT = Pattern.compile("(?s)(^|\\h+)#.*");

  /** The options among a command's arguments. A switch gets whatever follows it for a value. */
  static List<ConfigLine> of(List<String> args) {
    List<ConfigLine> options = new ArrayList<>();
    for (int i = 0; i < args.size(); i++) {
      if (args.get(i).startsWith("--")) {
        String[] parts = args.get(i).substring(2).split("=", 2);
        String next = i + 1 < args.size() ? args.get(i + 1) : "";
        options.add(new ConfigLine(parts[0], parts.length == 2 ? parts[1] : next, ""));
      }
    }
    return options;
  }

  /** The configuration file that the arguments name, or null. */
  static @Nullable String file(List<String> args) {
    for (ConfigLine option : of(args)) {
      if (option.key.equals("config") && !option.value.isEmpty()) {
        return option.value;
      }
    }
    return null;
  }

  /** Takes the file's bytes, if they were sent from the machine that has it. */
  static List<ConfigLine> read(String file, byte @Nullable [] sent, Consumer<String> warn) {
    List<String> lines = text(file, sent, warn).lines().toList();
    List<ConfigLine> parsed = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = PADDING.matcher(lines.get(i)).replaceAll("");
      if (!line.isEmpty() && !line.startsWith("#")) {
        parsed.add(parse(line, file + ", line " + (i + 1) + ": "));
      }
    }
    return parsed;
  }

  private static ConfigLine parse(String line, String place) {
    Matcher parts = LINE.matcher(line);
    if (!parts.matches()) {
      throw new BadInputException(place + "expected 'option = value'.");
    }
    Matcher quoted = QUOTED.matcher(parts.group(2));
    String value =
        quoted.matches() ? quoted.group(2) : COMMENT.matcher(parts.group(2)).replaceFirst("");
    String key = parts.group(1);
    return key.startsWith("spark.")
        ? new ConfigLine("conf", key + "=" + value, place)
        : new ConfigLine(key, value, place);
  }

  private static String text(String file, byte @Nullable [] sent, Consumer<String> warn) {
    try (InputStream in =
        sent == null ? Files.newInputStream(Paths.get(file)) : new ByteArrayInputStream(sent)) {
      byte[] bytes = in.readNBytes(LARGEST_BYTES);
      if (in.read() >= 0) {
        throw new IOException("it is too large to be one");
      }
      TextDecoder decoder = new TextDecoder(null);
      String text = decoder.decode(bytes, bytes.length);
      if (decoder.legacy()) {
        warn.accept(
            file
                + " is not UTF-8, and was read as Windows-1252. If that is wrong, save it as UTF-8.");
      }
      return text;
    } catch (NoSuchFileException e) {
      throw new BadInputException("The configuration file " + file + " does not exist.", e);
    } catch (IOException | InvalidPathException e) {
      throw new BadInputException(
          "Cannot read the configuration file " + file + ": " + e.getMessage(), e);
    }
  }
}
