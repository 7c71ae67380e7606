package rpdg.job;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import rpdg.job.input.SqlText;
import scala.Tuple2;

/** Keeps what a {@link Redaction} leaves out of a command's options out of its messages too. */
public final class Secrets {
  /**
   * This many characters of a secret in a row are no chance, and fewer tell little of a long one.
   */
  private static final int RUN = 8;

  /** A shorter secret is hidden only as a whole word, since ordinary words hold it by chance. */
  private static final int LEAST_INSIDE_A_WORD = 4;

  /** Settings that Spark hands to a reader as its options. */
  private static final Pattern READERS_SETTING =
      Pattern.compile("(?s)spark\\.(?:sql\\.catalog|datasource)\\.[^.]+\\.(.+)");

  /** Spark's other settings are never stored or shown. This guards against an echo of them. */
  private static final Pattern SECRET_SETTING =
      Pattern.compile(
          "(?i)secret|password|passwd|token|credential|(access|account|private)[._-]?key");

  private static final Comparator<String> LONGEST_FIRST =
      Comparator.comparing(String::length).reversed().thenComparing(Comparator.naturalOrder());

  /** What to put for a whole query or URL, and for a long secret. */
  private final Map<String, String> replacements = new TreeMap<>(LONGEST_FIRST);

  private final Set<String> runs = new HashSet<>();
  private final Map<String, Pattern> shortOnes = new HashMap<>();

  /** Learns from arguments, before a mistake in them can be echoed. */
  public synchronized void learn(List<String> args) {
    List<String> secrets = new ArrayList<>();
    StringBuilder open = new StringBuilder();
    String option = "";
    boolean awaited = false;
    for (String arg : args) {
      String[] named = arg.matches("(?s)--[\\w-]+(=.*)?") ? arg.split("=", 2) : null;
      option = named == null ? option : named[0];
      String value = named == null ? arg : named.length == 2 ? named[1] : null;
      if (value != null && option.equals("--conf")) {
        String[] setting = value.split("=", 2);
        learn(setting[0], setting[setting.length - 1], SECRET_SETTING);
      } else if (value != null) {
        // The shell has split a value that lacked its quotes.
        boolean stray = named == null && !awaited && option.matches("--sql|--read-option");
        Redaction parts = stray ? Redaction.whole(value) : Redaction.of(option, value);
        if (!stray && !parts.shown().equals(value)) {
          replacements.put(value, parts.shown());
        }
        secrets.addAll(parts.secrets());
        open.append(parts.shown()).append('\n');
      }
      awaited = value == null;
    }
    // What the user also gave in the open, such as a column's name, is stored anyway.
    secrets.stream()
        .filter(secret -> !SqlText.asWord(secret).matcher(open).find())
        .forEach(this::add);
  }

  public synchronized void learn(SparkConf conf) {
    Pattern own = Pattern.compile(conf.get("spark.redaction.regex", SECRET_SETTING.pattern()));
    for (Tuple2<String, String> setting : conf.getAll()) {
      learn(setting._1(), setting._2(), SECRET_SETTING);
      learn(setting._1(), setting._2(), own);
    }
  }

  private void learn(String key, String value, Pattern secretKey) {
    Matcher readers = READERS_SETTING.matcher(key);
    if (readers.matches()) {
      Redaction.of("--read-option", readers.group(1) + "=" + value).secrets().forEach(this::add);
    } else if (secretKey.matcher(key).find() && !value.matches("(?i)true|false|\\d{1,3}|-")) {
      add(value);
    }
    Redaction.ofText(value).secrets().forEach(this::add);
  }

  /** With the spellings of a URL, and that of Spark's plans for bytes. */
  private void add(String secret) {
    if (secret.codePoints().noneMatch(Character::isLetterOrDigit)
        || SqlText.asWord(secret).matcher(SqlText.HIDDEN).find()) {
      return;
    }
    if (secret.length() >= RUN) {
      replacements.putIfAbsent(secret, SqlText.HIDDEN);
    }
    for (String spelling :
        List.of(
            secret,
            URLEncoder.encode(secret, StandardCharsets.UTF_8),
            decoded(secret),
            "0x" + HexFormat.of().formatHex(secret.getBytes(StandardCharsets.UTF_8)))) {
      if (spelling.length() < RUN) {
        shortOnes.computeIfAbsent(spelling, Secrets::shortOne);
      }
      for (int at = 0; at + RUN <= spelling.length(); at++) {
        runs.add(run(spelling, at));
      }
    }
  }

  /** A query may join a secret to other text before Spark repeats it. */
  private static Pattern shortOne(String secret) {
    return secret.length() < LEAST_INSIDE_A_WORD
        ? SqlText.asWord(secret)
        : Pattern.compile(
            secret, Pattern.LITERAL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  /** For the job's own words, which repeat a query or a URL whole or not at all. */
  public synchronized String hide(String text) {
    String hidden = text;
    for (Map.Entry<String, String> replacement : replacements.entrySet()) {
      hidden = hidden.replace(replacement.getKey(), replacement.getValue());
    }
    return Redaction.ofText(hidden).shown();
  }

  /**
   * For the words of Spark or a driver, which may hold a secret however short, or a part of one.
   */
  public synchronized String hideAnyTrace(String foreign) {
    String text = hide(foreign);
    BitSet traces = new BitSet();
    for (int at = 0; at + RUN <= text.length(); at++) {
      if (runs.contains(run(text, at))) {
        traces.set(at, at + RUN);
      }
    }
    for (Pattern word : shortOnes.values()) {
      word.matcher(text).results().forEach(found -> traces.set(found.start(), found.end()));
    }
    StringBuilder hidden = new StringBuilder();
    int end = 0;
    for (int start = traces.nextSetBit(0); start >= 0; start = traces.nextSetBit(end)) {
      hidden.append(text, end, start).append(SqlText.HIDDEN);
      end = traces.nextClearBit(start);
    }
    return hidden.append(text, end, text.length()).toString();
  }

  /** A stream that passes each line on without any trace of a secret. */
  public PrintStream filter(PrintStream log) {
    OutputStream lines =
        new OutputStream() {
          private final ByteArrayOutputStream line = new ByteArrayOutputStream();

          @Override
          public void write(int next) {
            if (next == '\n') {
              log.println(hideAnyTrace(line.toString(Charset.defaultCharset())));
              line.reset();
            } else {
              line.write(next);
            }
          }
        };
    return new PrintStream(lines, true, Charset.defaultCharset());
  }

  private static String decoded(String text) {
    try {
      return URLDecoder.decode(text, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return text;
    }
  }

  private static String run(String text, int start) {
    return text.substring(start, start + RUN).toLowerCase(Locale.ROOT);
  }
}
