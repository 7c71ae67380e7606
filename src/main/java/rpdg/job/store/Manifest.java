package rpdg.job.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Words;

/**
 * The marker of a folder that the job wrote: the command's name, and then a line for each file and
 * sub-folder. The job deletes nothing in the folder but these.
 */
final class Manifest {
  /** Stands in a folder while it is being filled, and so holds nothing of the user's. */
  private static final String UNFINISHED = "_UNFINISHED";

  // What each command wrote before markers had a list. Versions and tables then had no marker.
  private static final String SPARKS_FILES = "(part-\\d{5}[^/]*|_SUCCESS)";
  private static final Pattern EARLIER_PREDICTIONS = Pattern.compile(SPARKS_FILES);
  private static final Pattern EARLIER_COMPARISON =
      Pattern.compile("compare\\.png|summary\\.json|trace\\.csv");
  private static final Pattern EARLIER_FIT =
      Pattern.compile(
          "(coefficients|folds|inference|path|trace)\\.csv|(scoring|summary)\\.json|options\\.conf"
              + "|report\\.html|model(/stages(/\\d+_[^/]+)?)?(/(metadata|data)(/%s)?)?"
                  .formatted(SPARKS_FILES));

  /** What Hadoop and file managers leave wherever someone looks, and make again when it is gone. */
  private static final Pattern BY_PRODUCT = Pattern.compile("\\..+\\.crc|\\.DS_Store|Thumbs\\.db");

  private final Storage storage;
  private final Path folder;
  private final String command;

  Manifest(Storage storage, Path folder, String command) {
    this.storage = storage;
    this.folder = folder;
    this.command = command;
  }

  /** Fills the folder afresh. Its name must be one that only this run knows. */
  void fill(OutputFolder.Contents contents) throws IOException {
    system().delete(folder, true);
    system().create(Storage.child(folder, UNFINISHED)).close();
    contents.writeTo(folder);
    record();
    system().delete(Storage.child(folder, UNFINISHED), false);
  }

  /** Takes all that the folder holds for the command's own. */
  void record() throws IOException {
    List<Path> all = sort(name -> true).own;
    try (Writer out = storage.writer(Storage.child(folder, OutputFolder.MARKER))) {
      out.write(command + "\n");
      for (Path entry : all) {
        out.write(name(entry) + "\n");
      }
    }
  }

  /** Whether the marker is there, and names this command. */
  boolean isMarked() throws IOException {
    return lines().indexOf(command) == 0;
  }

  /** The names of the files that the job wrote. */
  List<String> ownFiles() throws IOException {
    List<String> names = new ArrayList<>();
    for (Path own : sort(isListed()).own) {
      if (system().getFileStatus(own).isFile()) {
        names.add(name(own));
      }
    }
    return names;
  }

  /** The names of what someone else has put in the folder. */
  List<String> foreign() throws IOException {
    return sort(isListed()).foreign.stream().map(this::name).toList();
  }

  /** Refuses to have the folder replaced while it holds anything of the user's. */
  void requireNothingForeign(String what, String option) throws IOException {
    List<String> foreign = foreign();
    if (!foreign.isEmpty()) {
      throw new BadInputException(
          "%s holds %s, which the job did not write, so even --overwrite leaves it alone. Move that away, or choose another %s."
              .formatted(what, Words.list(foreign), option));
    }
  }

  /** Removes what the job wrote. The folder and its marker stay if it holds anything else. */
  void discard() throws IOException {
    Holdings entries = sort(isListed());
    for (Path own : entries.own) {
      boolean needed =
          entries.foreign.stream().anyMatch(kept -> Storage.steps(own, kept).isPresent());
      if (!needed) {
        system().delete(own, true);
      }
    }
    // The marker goes last, so that the next run can complete this.
    if (entries.foreign.isEmpty()) {
      system().delete(folder, true);
    }
  }

  private record Holdings(List<Path> own, List<Path> foreign) {}

  private Holdings sort(Predicate<String> isOwn) throws IOException {
    Holdings entries = new Holdings(new ArrayList<>(), new ArrayList<>());
    sort(folder, isOwn, entries);
    return entries;
  }

  private void sort(Path within, Predicate<String> isOwn, Holdings entries) throws IOException {
    for (FileStatus entry : Stream.of(system().listStatus(within)).sorted().toList()) {
      Path path = Storage.child(within, entry.getPath().getName());
      if (List.of(OutputFolder.MARKER, UNFINISHED).contains(name(path))
          || BY_PRODUCT.matcher(path.getName()).matches()) {
        continue;
      }
      boolean own = isOwn.test(name(path));
      (own ? entries.own : entries.foreign).add(path);
      if (own && entry.isDirectory()) {
        sort(path, isOwn, entries);
      }
    }
  }

  private Predicate<String> isListed() throws IOException {
    if (system().exists(Storage.child(folder, UNFINISHED))) {
      return name -> true;
    }
    Set<String> listed = lines().stream().skip(1).collect(Collectors.toSet());
    if (!listed.isEmpty()) {
      return listed::contains;
    }
    Pattern earlier =
        switch (command) {
          case "compare" -> EARLIER_COMPARISON;
          case "predict" -> EARLIER_PREDICTIONS;
          default -> EARLIER_FIT;
        };
    return earlier.asMatchPredicate();
  }

  private String name(Path entry) {
    return String.join("/", Storage.steps(folder, entry).orElseThrow());
  }

  private List<String> lines() throws IOException {
    try (InputStream in = system().open(Storage.child(folder, OutputFolder.MARKER))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip().lines().toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  private FileSystem system() throws IOException {
    return storage.fileSystem(folder);
  }
}
