package rpdg.cli.flags;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.option.CommandEntries;
import rpdg.option.Options;

/** How the job is run. These are read before the other options, whose faults they may report. */
public record JobFlags(Options options) {
  public @Nullable String statusFile() {
    return options.given(CommandEntries.STATUS_FILE);
  }

  public boolean verbose() {
    return options.get(CommandEntries.VERBOSE);
  }

  /** Spark's settings, where a later one has replaced an earlier. */
  public Map<String, String> settings() {
    Map<String, String> settings = options.pairs(CommandEntries.CONF, new LinkedHashMap<>());
    if (options.has(CommandEntries.MASTER)) {
      settings.put("spark.master", options.get(CommandEntries.MASTER));
    }
    return settings;
  }
}
