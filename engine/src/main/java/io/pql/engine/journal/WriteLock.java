package io.pql.engine.journal;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The locks of several directories. They are taken all at once or not at all, and nobody waits
 * while holding one, so writers cannot block each other or themselves.
 */
public final class WriteLock implements Closeable {
  private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(5);
  private static final int MOST_POLL_MILLIS = 10;

  private final Map<Path, DirectoryLock> held = new HashMap<>();

  private WriteLock() {}

  /** Waits for the locks of directories, given by their real paths. */
  static WriteLock acquire(SortedSet<Path> directories, Cancellation cancellation)
      throws IOException {
    long start = System.nanoTime();
    while (true) {
      WriteLock lock = tryAcquire(directories);
      if (lock != null) {
        return lock;
      }
      if (System.nanoTime() - start > PATIENCE_NANOS) {
        throw new EngineException(
            EngineException.Kind.CONFLICT,
            "another connection has been changing "
                + directories.stream().map(Path::toString).collect(Collectors.joining(" or "))
                + " for five minutes; try again later");
      }
      cancellation.pause(1 + ThreadLocalRandom.current().nextInt(MOST_POLL_MILLIS));
    }
  }

  /** The locks, or null if somebody else has one of them. */
  static @Nullable WriteLock tryAcquire(SortedSet<Path> directories) throws IOException {
    WriteLock lock = new WriteLock();
    try {
      for (Path directory : directories) {
        DirectoryLock one = DirectoryLock.tryAcquire(directory);
        if (one == null) {
          return null;
        }
        lock.held.put(directory, one);
      }
      return lock;
    } finally {
      if (!lock.covers(directories)) {
        lock.close();
      }
    }
  }

  /** Whether all these directories are locked. */
  boolean covers(Collection<Path> directories) {
    return held.keySet().containsAll(directories);
  }

  @Override
  public void close() {
    held.values().forEach(DirectoryLock::close);
    held.clear();
  }
}
