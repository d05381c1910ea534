package io.pql.engine.journal;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Replaces and removes files below one directory: all of them, or none. */
public final class Commit {
  /** What happens to one file. */
  public interface Change {
    /** The file's path below the directory, with forward slashes. */
    String name();

    /** The new bytes, or null to remove the file. */
    Disk.@Nullable Content content();

    /** Throws unless {@code written} holds what it should. */
    void verify(Path written) throws IOException;

    /** Throws if the file is no longer the one that the change was made for. */
    void checkUnchanged() throws IOException;
  }

  private static final Checksum NOT_KNOWN_YET = new Checksum(0, 0);

  private final Disk disk;
  private final List<? extends Change> changes;
  private final Execution execution;
  private Journal journal;
  private boolean swapping;

  private Commit(Disk disk, Path directory, List<? extends Change> changes, Execution execution) {
    this.disk = disk;
    this.changes = changes;
    this.execution = execution;
    List<Journal.Entry> entries =
        changes.stream()
            .map(
                change ->
                    new Journal.Entry(
                        change.name(), change.content() == null ? null : NOT_KNOWN_YET))
            .toList();
    journal =
        new Journal(
            directory,
            Long.toHexString(ThreadLocalRandom.current().nextLong()),
            Journal.State.STAGING,
            entries);
  }

  /**
   * Commits in a directory that is locked and settled. If this throws, no change is visible; if it
   * returns, all are.
   *
   * @param recovery ends the commit, whether it worked or not
   */
  public static void run(
      Disk disk,
      DirectoryLock lock,
      List<? extends Change> changes,
      Recovery recovery,
      Execution execution)
      throws IOException {
    Commit commit = new Commit(disk, lock.directory(), changes, execution);
    List<DirectoryLock> others = new ArrayList<>();
    try {
      commit.journal.write(disk);
      Recovery.lockOthers(commit.journal, others, execution.cancellation());
      commit.stage();
      commit.swap();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // The last rename may have worked even though it, or the step after it, reported a failure.
      if (!commit.isCommittedOnDisk(e)) {
        commit.undo(recovery, e);
        throw e;
      }
    } finally {
      others.forEach(DirectoryLock::close);
    }
    try {
      recovery.settle(lock);
    } catch (IOException | EngineException e) {
      execution.warn(
          "the delete is committed, but its temporary files remain until the next statement: "
              + e.getMessage());
    }
  }

  private boolean isCommittedOnDisk(Throwable failure) {
    try {
      if (changes.size() == 1) {
        // One rename is atomic by itself, and has happened if its source is gone.
        return swapping && Files.notExists(renamed(0), LinkOption.NOFOLLOW_LINKS);
      }
      Journal written = Journal.read(journal.directory());
      return written != null && written.state() == Journal.State.COMMITTED;
    } catch (IOException e) {
      failure.addSuppressed(e);
      return false;
    }
  }

  private void undo(Recovery recovery, Throwable failure) {
    // An interrupt would close every channel that the clean-up opens.
    boolean interrupted = Thread.interrupted();
    try {
      recovery.settleLocked(journal.directory());
    } catch (IOException e) {
      // The journal stays, so readers see the old files and the next statement tries again.
      failure.addSuppressed(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void stage() throws IOException {
    List<Journal.Entry> staged = new ArrayList<>();
    for (int i = 0; i < changes.size(); i++) {
      Change change = changes.get(i);
      Disk.Content content = change.content();
      change.checkUnchanged();
      if (content != null) {
        disk.create(journal.replacement(i), journal.target(i), content);
        change.verify(journal.replacement(i));
        if (changes.size() > 1) {
          disk.backUp(journal.target(i), journal.backup(i));
        }
      }
      staged.add(
          new Journal.Entry(
              change.name(),
              content == null
                  ? null
                  : Checksum.of(journal.replacement(i), execution.cancellation())));
    }
    journal = journal.in(Journal.State.STAGING, staged);
    for (Change change : changes) {
      change.checkUnchanged();
    }
    execution.cancellation().check();
  }

  private void swap() throws IOException {
    boolean several = changes.size() > 1;
    if (several) {
      syncTargets();
      journal.in(Journal.State.SWAPPING, journal.entries()).write(disk);
    }
    swapping = true;
    for (int i = 0; i < changes.size(); i++) {
      disk.rename(renamed(i), isRemoval(i) ? journal.backup(i) : journal.target(i));
    }
    syncTargets();
    if (several) {
      journal.in(Journal.State.COMMITTED, journal.entries()).write(disk);
    }
  }

  private boolean isRemoval(int index) {
    return journal.entries().get(index).replacement() == null;
  }

  /** The file that the swap renames. */
  private Path renamed(int index) throws IOException {
    return isRemoval(index) ? journal.target(index) : journal.replacement(index);
  }

  private void syncTargets() throws IOException {
    for (Path directory : journal.targetDirectories()) {
      disk.sync(directory);
    }
  }
}
