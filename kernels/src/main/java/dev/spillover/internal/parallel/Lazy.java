package dev.spillover.internal.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed on first request, once, and then shared between threads. */
public final class Lazy<T> {
  private final ReentrantLock lock = new ReentrantLock();
  private volatile @Nullable T value;

  /** Returns the value. If computing it fails, the next request tries again. */
  public T get(Supplier<T> compute) {
    T known = value;
    if (known != null) {
      return known;
    }
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
    try {
      known = value;
      if (known == null) {
        known = compute.get();
        value = known;
      }
      return known;
    } finally {
      lock.unlock();
    }
  }
}
