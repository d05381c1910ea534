package io.pql.engine.journal;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The right to change the logs of one directory, against other threads and processes. The lock file
 * exists only while the lock is held, or after its holder was killed.
 */
public final class DirectoryLock implements Closeable {
  static final String FILE_NAME = ".pql-lock";

  private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(5);
  private static final long POLL_MILLIS = 5;

  /**
   * Threads queue here: under POSIX, closing any channel of a file drops the process's lock on it.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path directory;
  private final FileChannel locked;
  private final FileChannel witness;

  private DirectoryLock(Path directory, FileChannel locked, FileChannel witness) {
    this.directory = directory;
    this.locked = locked;
    this.witness = witness;
  }

  /** Waits for the lock of a directory, given by its real path. */
  public static DirectoryLock acquire(Path directory, Cancellation cancellation)
      throws IOException {
    long start = System.nanoTime();
    while (true) {
      DirectoryLock lock = tryAcquire(directory);
      if (lock != null) {
        return lock;
      }
      if (System.nanoTime() - start > PATIENCE_NANOS) {
        throw new EngineException(
            EngineException.Kind.CONFLICT,
            "another connection has been changing "
                + directory
                + " for five minutes; try again later");
      }
      cancellation.pause(POLL_MILLIS);
    }
  }

  /** The lock, or null if somebody else has it. */
  static @Nullable DirectoryLock tryAcquire(Path directory) throws IOException {
    if (!HELD.add(directory)) {
      return null;
    }
    DirectoryLock lock = null;
    try {
      lock = lockFile(directory);
      return lock;
    } catch (AccessDeniedException e) {
      // Windows says this of a lock file that its last holder is just removing.
      if (Disk.IS_WINDOWS && Files.isWritable(directory)) {
        return null;
      }
      throw e;
    } finally {
      if (lock == null) {
        HELD.remove(directory);
      }
    }
  }

  private static @Nullable DirectoryLock lockFile(Path directory) throws IOException {
    FileChannel locked = open(directory);
    // Whoever may change the directory must be able to wait for this lock, and to take it over.
    Disk.tryTo(
        () ->
            Files.setPosixFilePermissions(
                directory.resolve(FILE_NAME), Files.getPosixFilePermissions(directory)));
    FileChannel witness = null;
    boolean acquired = false;
    try {
      if (tryLock(locked) == Attempt.LOCKED) {
        // The last holder may have removed the file that we have just locked. If the name still
        // leads to it, the JVM finds that a second lock through the name overlaps ours.
        witness = open(directory);
        acquired = tryLock(witness) == Attempt.HELD_IN_THIS_JVM;
      }
      return acquired ? new DirectoryLock(directory, locked, requireNonNull(witness)) : null;
    } finally {
      if (!acquired) {
        locked.close();
        if (witness != null) {
          witness.close();
        }
      }
    }
  }

  private static FileChannel open(Path directory) throws IOException {
    return FileChannel.open(
        directory.resolve(FILE_NAME),
        StandardOpenOption.CREATE,
        StandardOpenOption.WRITE,
        LinkOption.NOFOLLOW_LINKS);
  }

  private enum Attempt {
    LOCKED,
    HELD_ELSEWHERE,
    HELD_IN_THIS_JVM
  }

  private static Attempt tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() == null ? Attempt.HELD_ELSEWHERE : Attempt.LOCKED;
    } catch (OverlappingFileLockException e) {
      return Attempt.HELD_IN_THIS_JVM;
    }
  }

  public Path directory() {
    return directory;
  }

  /**
   * Never fails: the lock goes with its channel, and the next holder removes a file left behind.
   */
  @Override
  public void close() {
    try (locked;
        witness) {
      Files.deleteIfExists(directory.resolve(FILE_NAME));
    } catch (IOException e) {
      // A leftover lock file harms nobody, and must not make a finished commit look failed.
    } finally {
      HELD.remove(directory);
    }
  }
}
