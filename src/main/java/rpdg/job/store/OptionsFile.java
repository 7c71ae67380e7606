package rpdg.job.store;

import java.io.IOException;
import java.io.Writer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import rpdg.option.Option;
import rpdg.option.Option.Trait;
import rpdg.option.OptionTable;

/** A run's options as a file for --config. */
final class OptionsFile {
  private static final List<String> PLACES =
      OptionTable.ALL.stream().filter(option -> option.is(Trait.PLACE)).map(Option::name).toList();

  private static final Pattern UNWRITABLE = Pattern.compile("[\\r\\n]|\"\\h+#");

  private OptionsFile() {}

  static void write(Map<String, Object> options, Writer out) throws IOException {
    out.write("# The options of this run, with those that --auto chose.\n");
    for (Map.Entry<String, Object> option : options.entrySet()) {
      Collection<?> values =
          option.getValue() instanceof Collection<?> list ? list : List.of(option.getValue());
      for (Object value : PLACES.contains(option.getKey()) ? List.of() : values) {
        out.write(line(option.getKey(), value.toString()) + "\n");
      }
    }
  }

  /** The format has no escapes, so it cannot hold a line break, or a quote before a comment. */
  private static String line(String option, String value) {
    if (UNWRITABLE.matcher(value).find()) {
      return "# Give --" + option + " on the command line, as this file cannot hold its value.";
    }
    return option + " = " + (value.matches("[\\w./:=+-]+") ? value : '"' + value + '"');
  }
}
