package rpdg.job.store;

import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import rpdg.spark.storage.AtomicFiles;
import rpdg.spark.storage.Storage;

/** Two renames: the old output moves aside, and the new one moves in. */
record SwapByRename(AtomicFiles files, Path target) implements FolderSwap {

  @Override
  public void recover() throws IOException {
    if (!files.system().exists(target) && files.system().exists(previous())) {
      files.rename(previous(), target);
    }
  }

  @Override
  public boolean swap(Path staging) throws IOException {
    FileSystem system = files.system();
    if (system.exists(target)) {
      system.delete(previous(), true);
      files.rename(target, previous());
    }
    try {
      files.rename(staging, target);
    } catch (IOException e) {
      recover();
      throw e;
    }
    // A rename onto a folder moves into it, which happens if another run has just published.
    Path nested = Storage.child(target, staging.getName());
    boolean first = !system.exists(nested);
    files.discard(first ? previous() : nested);
    return first;
  }

  @Override
  public boolean needs(Path staging) {
    return false;
  }

  private Path previous() {
    return FolderSwap.beside(target, "old");
  }
}
