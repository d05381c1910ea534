package io.pql.engine.journal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The right to change the logs of one directory, against other threads and processes. The lock file
 * exists only while the lock is held, or after its holder was killed.
 */
final class DirectoryLock implements Closeable {
  static final String FILE_NAME = ".pql-lock";

  /**
   * Under POSIX, closing any channel of a file drops the process's lock on it, so only one thread
   * of the JVM may have a lock file open. That thread holds a system property with this prefix: a
   * static field would not be seen by a second copy of the jar in another class loader.
   */
  private static final String CLAIM_PREFIX = "io.pql.lock.";

  private final String claim;
  private final Path directory;
  private final FileChannel locked;
  private final FileChannel witness;

  private DirectoryLock(String claim, Path directory, FileChannel locked, FileChannel witness) {
    this.claim = claim;
    this.directory = directory;
    this.locked = locked;
    this.witness = witness;
  }

  /** The lock of a directory, given by its real path, or null if somebody else has it. */
  static @Nullable DirectoryLock tryAcquire(Path directory) throws IOException {
    // By inode where there is one: a bind mount gives a directory a second real path.
    Object identity = Files.readAttributes(directory, BasicFileAttributes.class).fileKey();
    String claim = CLAIM_PREFIX + Objects.requireNonNullElse(identity, directory);
    if (System.getProperties().putIfAbsent(claim, directory.toString()) != null) {
      return null;
    }
    DirectoryLock lock = null;
    try {
      lock = lockFile(claim, directory);
      return lock;
    } catch (AccessDeniedException e) {
      // Windows says this of a lock file that its last holder is just removing.
      if (Disk.IS_WINDOWS && Files.isWritable(directory)) {
        return null;
      }
      throw e;
    } finally {
      if (lock == null) {
        System.clearProperty(claim);
      }
    }
  }

  private static @Nullable DirectoryLock lockFile(String claim, Path directory) throws IOException {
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
      return acquired ? new DirectoryLock(claim, directory, locked, requireNonNull(witness)) : null;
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
      System.clearProperty(claim);
    }
  }
}
