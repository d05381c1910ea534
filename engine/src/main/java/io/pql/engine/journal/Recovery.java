package io.pql.engine.journal;

import io.pql.engine.Cancellation;
import io.pql.engine.Execution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** Ends the commit that a journal describes: undoes it or clears up after it. Can be repeated. */
public final class Recovery {
  private final Disk disk;
  private final Consumer<Collection<Path>> forget;
  private final Execution execution;

  /** {@code forget} is told of the files that the commit may have changed. */
  public Recovery(Disk disk, Consumer<Collection<Path>> forget, Execution execution) {
    this.disk = disk;
    this.forget = forget;
    this.execution = execution;
  }

  /** Whether a commit is running in this directory, or was killed there. */
  public static boolean hasTraces(Path directory) {
    return directory.resolve(DirectoryLock.FILE_NAME).toFile().exists()
        || directory.resolve(Journal.FILE_NAME).toFile().exists()
        || directory.resolve(Journal.DRAFT_NAME).toFile().exists();
  }

  /** Settles a directory, unless a living writer holds it. */
  public void settleIfAbandoned(Path directory) throws IOException {
    try (DirectoryLock lock = DirectoryLock.tryAcquire(directory)) {
      if (lock != null) {
        settle(lock);
      }
    }
  }

  /** Settles the directory whose lock the caller holds. */
  public void settle(DirectoryLock lock) throws IOException {
    List<DirectoryLock> others = new ArrayList<>();
    try {
      Journal journal = Journal.read(lock.directory());
      if (journal != null) {
        lockOthers(journal, others, execution.cancellation());
      }
      settleLocked(lock.directory());
    } finally {
      others.forEach(DirectoryLock::close);
    }
  }

  /** Adds the locks of the journal's other directories, where other sources may have writers. */
  static void lockOthers(Journal journal, List<DirectoryLock> locks, Cancellation cancellation)
      throws IOException {
    for (Path directory : journal.targetDirectories()) {
      if (!directory.equals(journal.directory())) {
        locks.add(DirectoryLock.acquire(directory, cancellation));
      }
    }
  }

  void settleLocked(Path directory) throws IOException {
    Journal journal = Journal.read(directory);
    disk.delete(directory.resolve(Journal.DRAFT_NAME));
    if (journal == null) {
      return;
    }
    List<Path> targets = new ArrayList<>();
    for (int i = 0; i < journal.entries().size(); i++) {
      if (journal.state() == Journal.State.SWAPPING
          && Files.exists(journal.backup(i), LinkOption.NOFOLLOW_LINKS)) {
        restore(journal, i);
      }
      disk.delete(journal.replacement(i));
      disk.delete(journal.backup(i));
      targets.add(journal.target(i));
    }
    forget.accept(targets);
    for (Path parent : journal.targetDirectories()) {
      disk.sync(parent);
    }
    disk.delete(directory.resolve(Journal.FILE_NAME));
    disk.sync(directory);
  }

  private void restore(Journal journal, int index) throws IOException {
    Path target = journal.target(index);
    Path backup = journal.backup(index);
    Checksum replacement = journal.entries().get(index).replacement();
    if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)
        || (replacement != null && replacement.matches(Checksum.of(target, new Cancellation(0))))) {
      disk.rename(backup, target);
    } else if (Files.mismatch(target, backup) >= 0) {
      // Somebody has put another file there since the crash. Neither is ours to destroy.
      Path kept = target.resolveSibling(target.getFileName() + ".before-delete-" + journal.id());
      disk.rename(backup, kept);
      execution.warn(
          target
              + " changed after a delete was interrupted; its content from before the delete is in "
              + kept);
    }
  }
}
