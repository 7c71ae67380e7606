package rpdg.job.store;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import rpdg.job.input.text.EachFile;
import rpdg.spark.storage.AtomicFiles;
import rpdg.spark.storage.Storage;

/**
 * For stores that rename by copying. The old output's markers go first and the new one's arrive
 * last, so a marker stands only on a whole folder. A journal beside the output names the folder
 * that is moving in. Only one run can create it, and the next run completes what it records.
 */
record SwapByCopy(AtomicFiles files, Path target) implements FolderSwap {
  private static final List<String> MARKERS = List.of("_SUCCESS", OutputFolder.MARKER);

  /** Stands in the new folder until the old output is gone. */
  private static final String UNCLEARED = "_UNCLEARED";

  /** A journal: the new folder's name, and how many files it has beside its markers. */
  private static final String ENTRY = "[^/ ]+ \\d{1,9}";

  @Override
  public void recover() throws IOException {
    String entry = files.line(journal());
    if (entry.matches(ENTRY) && entry.startsWith(FolderSwap.beside(target, "new").getName())) {
      String[] parts = entry.split(" ", -1);
      complete(Storage.child(target.getParent(), parts[0]), Integer.parseInt(parts[1]));
    }
  }

  @Override
  public boolean swap(Path staging) throws IOException {
    Path uncleared = Storage.child(staging, UNCLEARED);
    files.system().delete(uncleared, false);
    int count = data(files.below(staging)).size();
    files.system().create(uncleared).close();
    return files.create(journal(), staging.getName() + " " + count) && complete(staging, count);
  }

  @Override
  public boolean needs(Path staging) throws IOException {
    return files.line(journal()).startsWith(staging.getName());
  }

  private boolean complete(Path staging, int count) throws IOException {
    FileSystem system = files.system();
    if (system.exists(Storage.child(staging, UNCLEARED))) {
      for (Path marker : markers(files.below(target))) {
        system.delete(marker, false);
      }
      system.delete(target, true);
      system.delete(Storage.child(staging, UNCLEARED), false);
    }
    List<FileStatus> left = files.below(staging);
    EachFile.change(data(left), file -> move(file, staging));
    // Two runs that complete one swap together can lose a file.
    boolean whole = data(files.below(target)).size() == count;
    if (whole) {
      List<Path> markers = markers(left);
      for (int i = markers.size() - 1; i >= 0; i--) {
        move(markers.get(i), staging);
      }
    } else {
      system.delete(target, true);
    }
    system.delete(journal(), false);
    files.discard(staging);
    return whole;
  }

  private void move(Path file, Path staging) throws IOException {
    String relative = file.toUri().getPath().substring(staging.toUri().getPath().length() + 1);
    Path to = Storage.child(target, relative);
    // An interrupted rename may have left its copy.
    if (!files.system().exists(to)) {
      files.system().mkdirs(to.getParent());
      files.rename(file, to);
    }
  }

  private static List<Path> data(List<FileStatus> all) {
    return all.stream()
        .map(FileStatus::getPath)
        .filter(file -> !MARKERS.contains(file.getName()))
        .toList();
  }

  /** The outermost first. */
  private static List<Path> markers(List<FileStatus> all) {
    return all.stream()
        .map(FileStatus::getPath)
        .filter(file -> MARKERS.contains(file.getName()))
        .sorted(Comparator.comparingInt(Path::depth).thenComparing(Path::getName))
        .toList();
  }

  private Path journal() {
    return FolderSwap.beside(target, "swap");
  }
}
