package rpdg.job.store;

import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One change to a registry, and the registry's whole state after it. Its names, and those of {@link
 * Version} and {@link Action}, are the words of the stored log.
 *
 * @param sequence its place in the log, from 1
 * @param runId empty if the run had none
 * @param current the number of the current version, or 0
 * @param versions those that are kept, the newest first
 */
public record LogEntry(
    int sequence,
    Action action,
    String runId,
    String time,
    String note,
    int current,
    List<Version> versions) {

  /** What precedes the first entry. */
  static final LogEntry EMPTY = new LogEntry(0, Action.HELD_BACK, "", "", "", 0, List.of());

  /** What happened. */
  public enum Action {
    PUBLISHED,
    HELD_BACK,
    ROLLED_BACK
  }

  public Optional<Version> version(int number) {
    return versions.stream().filter(version -> version.number() == number).findFirst();
  }

  public Optional<Version> currentVersion() {
    return version(current);
  }

  /** The newest version is always kept, so no number is used twice. */
  public int nextNumber() {
    return versions.isEmpty() ? 1 : versions.get(0).number() + 1;
  }

  /** The version that is replaced outranks newer ones, which someone has rolled back. */
  LogEntry publishing(String folder, String run, String why, int keep) {
    Version added = new Version(nextNumber(), folder, current, run, now(), why);
    List<Version> kept =
        Stream.of(Stream.of(added), currentVersion().stream(), versions.stream())
            .flatMap(some -> some)
            .distinct()
            .limit(keep)
            .sorted(Comparator.comparingInt(Version::number).reversed())
            .toList();
    return next(Action.PUBLISHED, run, why, added.number(), kept);
  }

  LogEntry holdingBack(String run, String why) {
    return next(Action.HELD_BACK, run, why, current, versions);
  }

  LogEntry rollingBack(int number) {
    return next(Action.ROLLED_BACK, "", "from version " + current, number, versions);
  }

  private LogEntry next(Action what, String run, String why, int number, List<Version> kept) {
    return new LogEntry(sequence + 1, what, run, now(), why, number, kept);
  }

  static String now() {
    return DateTimeFormatter.ISO_INSTANT.format(Instant.now().truncatedTo(ChronoUnit.SECONDS));
  }
}
