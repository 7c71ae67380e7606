package rpdg.cli.flags;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import rpdg.job.OptionReader;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.Option;
import rpdg.option.Option.OptionType;
import rpdg.option.OptionTable;
import rpdg.option.Options;

/** A command's flags. picocli only splits the arguments; {@link OptionReader} checks them. */
public final class Flags {
  private Flags() {}

  /** For a command to mix in. */
  public static CommandSpec of(Host command) {
    CommandSpec flags = CommandSpec.create();
    for (Option<?> option : OptionTable.of(command)) {
      OptionSpec.Builder flag = OptionSpec.builder(option.flag()).description(help(option));
      if (option.type() == OptionType.SWITCH) {
        flag.type(boolean.class);
      } else {
        flag.type(option.isArray() ? List.class : String.class)
            .auxiliaryTypes(String.class)
            .paramLabel(option.label());
      }
      flags.addOption(flag.build());
    }
    return flags;
  }

  private static String help(Option<?> option) {
    // Only a Param accepts a default that is out of the domain.
    String byDefault =
        option
            .defaultText()
            .filter(text -> option.domain().contains(Objects.requireNonNull(option.byDefault())))
            .map(text -> " Default: " + text + ".")
            .orElse("");
    String help =
        option.plainDescription() + (option.isArray() ? " May be repeated." : "") + byDefault;
    // picocli takes a description for a format.
    return help.replace("%", "%%");
  }

  /** Reads what has been parsed: the flags of {@link JobFlags}, or else all the others. */
  public static Options read(Host command, CommandSpec flags, boolean ofSpark) {
    Map<String, @Nullable Object> given = new LinkedHashMap<>();
    for (Option<?> option : OptionTable.of(command)) {
      if (CommandEntries.SPARK.options().contains(option) == ofSpark) {
        given.put(option.name(), flags.findOption(option.flag()).getValue());
      }
    }
    return OptionReader.read(command, given);
  }

  /** The flags of one text each, unchecked, so that a mistake in another does not hide them. */
  public static Options places(Host command, CommandSpec flags) {
    Options texts = Options.NONE;
    for (Option<?> option : OptionTable.of(command)) {
      if (option.type() == OptionType.TEXT
          && flags.findOption(option.flag()).<Object>getValue() instanceof String text) {
        texts = texts.with(option, text);
      }
    }
    return texts;
  }
}
