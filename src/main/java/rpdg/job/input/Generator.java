package rpdg.job.input;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Iterates over what a source gives until it gives null. */
public final class Generator<T> implements Iterator<T> {
  private final Supplier<@Nullable T> source;
  private @Nullable T ahead;
  private boolean ended;

  public Generator(Supplier<@Nullable T> source) {
    this.source = source;
  }

  @Override
  public boolean hasNext() {
    if (ahead == null && !ended) {
      ahead = source.get();
      ended = ahead == null;
    }
    return !ended;
  }

  @Override
  public T next() {
    T next = hasNext() ? ahead : null;
    if (next == null) {
      throw new NoSuchElementException();
    }
    ahead = null;
    return next;
  }
}
