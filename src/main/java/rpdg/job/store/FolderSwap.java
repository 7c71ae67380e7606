package rpdg.job.store;

import java.io.IOException;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import rpdg.spark.storage.AtomicFiles;
import rpdg.spark.storage.Storage;

/** Puts a complete folder in the place of an output. Each step may be repeated after a fault. */
interface FolderSwap {
  /** The file systems on which a folder's rename is one step. Any other is taken to copy. */
  Set<String> ATOMIC = Set.of("file", "hdfs", "viewfs", "webhdfs", "swebhdfs", "maprfs", "ofs");

  static FolderSwap of(AtomicFiles files, Path target) {
    return ATOMIC.contains(target.toUri().getScheme())
        ? new SwapByRename(files, target)
        : new SwapByCopy(files, target);
  }

  /** A hidden place beside an output. Spark's writers fail under a colon or a glob's characters. */
  static Path beside(Path target, String purpose) {
    String name = ".rpdg-" + purpose + "-" + Storage.uuid(target.getName());
    return Storage.child(target.getParent(), name);
  }

  /** Leaves a whole output, the old or the new, if a swap was interrupted. */
  void recover() throws IOException;

  /** Returns false if another run has put its folder there at the same time. */
  boolean swap(Path staging) throws IOException;

  /** Whether {@link #recover} would need this folder. */
  boolean needs(Path staging) throws IOException;
}
