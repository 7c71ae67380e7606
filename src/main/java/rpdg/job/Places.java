package rpdg.job;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import rpdg.job.input.Footprint;
import rpdg.job.input.InputOptions;
import rpdg.job.input.InputSource;
import rpdg.job.input.InputSource.InputKind;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.SparkSources;
import rpdg.option.OptionTable;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/**
 * What a command reads and writes, by its options. Before any work, they are checked against each
 * other as the files that they really are: no run may replace what it reads, read what it or an
 * earlier run wrote, or train on its validation rows.
 */
public final class Places {
  private static final String OUTPUT = "--output";
  private static final String REGISTRY = "--registry";
  private static final String CHECKPOINT = "--checkpoint";
  private static final String STATUS = "--status-file";
  private static final String VALIDATION = "--validation";
  private static final String A_CHECKPOINT = "fit-0000-stage-000000.ckpt";

  private final Options options;
  private final Storage storage;

  public Places(Options options, Storage storage) {
    this.options = options;
    this.storage = storage;
  }

  /** An option's value, and the real path that it leads to. */
  private record NamedPath(String option, String given, Path path) {}

  /** An option's value, and where its rows are. */
  private record NamedRows(String option, String given, Footprint files) {}

  /** Comes before Spark starts, since the status file also tells if it cannot. */
  public void checkStatusFile() {
    NamedPath status = place(STATUS).orElseThrow();
    for (String option : List.of("--input", VALIDATION)) {
      rows(option).ifPresent(rows -> requireUnread(status, status.path, false, rows));
    }
    for (String option : List.of(OUTPUT, REGISTRY, CHECKPOINT)) {
      place(option).ifPresent(folder -> requireOutside(folder, status));
    }
  }

  public void check(SparkHandle spark) {
    Optional<NamedPath> output = place(OUTPUT);
    output.ifPresent(folder -> place(CHECKPOINT).ifPresent(place -> requireOutside(place, folder)));
    if (Stream.of("--input", "--table", "--sql").allMatch(option -> value(option).isEmpty())
        || Stream.of(OUTPUT, REGISTRY, VALIDATION).allMatch(option -> value(option).isEmpty())) {
      return;
    }
    InputOptions source = InputOptions.of(options);
    NamedRows input =
        new NamedRows(
            InputOptions.option(options).flag(),
            source.input(),
            Footprint.of(storage, SparkSources.paths(spark, source.input(), source.source())));
    Optional<NamedRows> validation = rows(VALIDATION);
    validation.ifPresent(rows -> requireApart(rows, input));
    for (NamedRows rows : Stream.concat(Stream.of(input), validation.stream()).toList()) {
      output.ifPresent(folder -> requireKept(rows, folder));
      Stream.concat(output.stream(), place(REGISTRY).stream())
          .forEach(folder -> requireUnread(folder, folder.path, true, rows));
      place(CHECKPOINT)
          .ifPresent(
              folder ->
                  requireUnread(folder, Storage.child(folder.path, A_CHECKPOINT), false, rows));
    }
    // A warm start may be the output itself, which is replaced only after it has been read.
    for (String option : List.of("--warm-start", "--model")) {
      place(option)
          .filter(model -> output.isPresent() && !model.path.equals(output.get().path))
          .ifPresent(model -> requireOutside(model, output.orElseThrow()));
    }
  }

  private static void requireOutside(NamedPath place, NamedPath replaced) {
    if (Storage.steps(replaced.path, place.path).isPresent()) {
      throw new BadInputException(
          "%s must lie outside %s, which the job replaces: %s is within %s."
              .formatted(place.option, replaced.option, place.given, replaced.given));
    }
  }

  private static void requireKept(NamedRows rows, NamedPath output) {
    if (rows.files.liesWithin(output.path)) {
      throw new BadInputException(
          "The input %s lies within the output %s. Choose another --output."
              .formatted(rows.given, output.given));
    }
  }

  private static void requireUnread(NamedPath written, Path path, boolean folder, NamedRows rows) {
    if (rows.files.wouldRead(path, folder)) {
      throw new BadInputException(
          "%s %s lies within %s %s, so the next run would read it as rows. Choose a place outside that."
              .formatted(written.option, written.given, rows.option, rows.given));
    }
  }

  /**
   * A query may well leave out the rows that are validated on, though it reads their files. And one
   * name that is given to both options is no oversight.
   */
  private static void requireApart(NamedRows validation, NamedRows input) {
    Optional<Path> shared = input.files.sharedWith(validation.files);
    if (shared.isPresent()
        && !input.option.equals("--sql")
        && !input.given.equals(validation.given)) {
      throw new BadInputException(
          "%s belongs to both %s and --validation, so the model would train on the rows that judge it. Keep them apart, or use --validation-fraction."
              .formatted(Storage.show(shared.get()), input.option));
    }
  }

  private Optional<NamedPath> place(String option) {
    return value(option)
        .map(
            given -> {
              Path path = storage.resolve(given);
              return new NamedPath(
                  option, given, storage.retries("reach " + given).get(() -> storage.real(path)));
            });
  }

  private Optional<NamedRows> rows(String option) {
    InputSource source =
        new InputSource(
            InputKind.PATH, InputOptions.format(value("--format").orElse(null)), Map.of());
    return value(option)
        .map(
            given ->
                new NamedRows(option, given, Footprint.of(storage, source.paths(storage, given))));
  }

  private Optional<String> value(String option) {
    return OptionTable.ALL.stream()
        .filter(entry -> entry.flag().equals(option) && options.has(entry))
        .findAny()
        .map(entry -> options.get(entry).toString());
  }
}
