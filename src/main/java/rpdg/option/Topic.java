package rpdg.option;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A section of the table. Its options stand in the order in which they were added. */
public final class Topic {
  private final String title;
  private final String introduction;
  private final Set<Host> commands = EnumSet.noneOf(Host.class);
  private final List<Option<?>> options = new ArrayList<>();

  /** Takes the commands that have its flags, unless an entry names others. */
  Topic(String title, String introduction, Host... commands) {
    this.title = title;
    this.introduction = introduction;
    this.commands.addAll(List.of(commands));
  }

  <T> Option<T> add(Draft<T> draft, String help) {
    Option<T> option = draft.complete(commands, help);
    options.add(option);
    return option;
  }

  public String title() {
    return title;
  }

  /** What holds for all its options; may be empty. */
  public String introduction() {
    return introduction;
  }

  public List<Host> commands() {
    return List.copyOf(commands);
  }

  public List<Option<?>> options() {
    return List.copyOf(options);
  }
}
