package rpdg.job.input.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Looks at many files from the driver at once, since an object store is slow to open each. */
public final class EachFile {
  private static final int THREADS = 16;

  private EachFile() {}

  /** Something to do to a file. */
  @FunctionalInterface
  public interface FileChange<F> {
    void apply(F file) throws IOException;
  }

  /** Changes every file. It ends only when all threads have, and wraps an IOException. */
  public static <F> void change(List<F> files, FileChange<F> change) {
    List<Optional<IOException>> failures =
        map(
            files,
            file -> {
              try {
                change.apply(file);
                return Optional.empty();
              } catch (IOException e) {
                return Optional.of(e);
              }
            });
    failures.stream()
        .flatMap(Optional::stream)
        .findFirst()
        .ifPresent(
            e -> {
              throw new UncheckedIOException(e);
            });
  }

  /** The results in the files' order. Throws what the first file to fail in that order threw. */
  public static <F, R> List<R> map(List<F> files, Function<F, R> look) {
    if (files.size() <= 1) {
      return files.stream().map(look).toList();
    }
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    try {
      List<CompletableFuture<R>> results =
          files.stream()
              .map(file -> CompletableFuture.supplyAsync(() -> look.apply(file), pool))
              .toList();
      return results.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      pool.shutdownNow();
    }
  }
}
