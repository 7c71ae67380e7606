package rpdg.option;

import java.util.List;

/** All options, in the order of the help and the reference. */
public final class OptionTable {
  public static final List<Topic> TOPICS =
      List.of(
          InputEntries.SOURCES,
          CommandEntries.OUTPUTS,
          CommandEntries.VERSIONED,
          ExportEntries.EXPORTS,
          ColumnEntries.ROLES,
          ColumnEntries.TERMS,
          ModelEntries.LOSSES,
          ModelEntries.PENALTIES,
          RunEntries.TUNING,
          RunEntries.ERRORS,
          RunEntries.STARTS,
          SolverEntries.SOLVER,
          InputEntries.READING,
          InputEntries.LIMITS,
          CommandEntries.SPARK);

  public static final List<Option<?>> ALL =
      TOPICS.stream().flatMap(topic -> topic.options().stream()).toList();

  private OptionTable() {}

  public static List<Option<?>> of(Host host) {
    return ALL.stream().filter(option -> option.hosts().contains(host)).toList();
  }
}
