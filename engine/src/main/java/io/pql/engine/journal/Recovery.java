package io.pql.engine.journal;

import io.pql.engine.Execution;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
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

  /** Settles a directory, unless a living writer holds it or another folder of its commit. */
  public void settleIfAbandoned(Path directory) throws IOException {
    try (WriteLock lock = WriteLock.tryAcquire(neededToSettle(List.of(directory)))) {
      if (lock != null && lock.covers(neededToSettle(List.of(directory)))) {
        settle(directory, lock);
      }
    }
  }

  /** Waits for the locks of directories, and ends any commit that a crash has left in them. */
  public WriteLock lockSettled(Collection<Path> directories) throws IOException {
    while (true) {
      WriteLock lock =
          WriteLock.acquire(
              neededToSettle(withJournalsAbove(directories)), execution.cancellation());
      boolean settled = false;
      try {
        // The writer that we waited for may have been killed, and have left more to lock.
        Set<Path> places = withJournalsAbove(directories);
        if (lock.covers(neededToSettle(places))) {
          for (Path place : places) {
            settle(place, lock);
          }
          settled = true;
          return lock;
        }
      } finally {
        if (!settled) {
          lock.close();
        }
      }
    }
  }

  /** Adds the directories above whose journal, of format 1, reaches into one of the given. */
  private static Set<Path> withJournalsAbove(Collection<Path> directories) {
    Set<Path> places = new HashSet<>(directories);
    for (Path directory : directories) {
      for (Path above = directory.getParent(); above != null; above = above.getParent()) {
        if (reachesInto(above, directories)) {
          places.add(above);
        }
      }
    }
    return places;
  }

  /** Whether the journal in {@code above} names a file in any of the directories. */
  public static boolean reachesInto(Path above, Collection<Path> directories) {
    try {
      Journal journal = Journal.read(above);
      return journal != null && !Collections.disjoint(journal.targetDirectories(), directories);
    } catch (IOException e) {
      // A journal that nobody can read must not lock everybody out of the folders below it.
      return false;
    }
  }

  /** The directories, and those others of their commits that we may write to. */
  private static SortedSet<Path> neededToSettle(Collection<Path> directories) throws IOException {
    SortedSet<Path> needed = new TreeSet<>(directories);
    Set<String> commits = new HashSet<>();
    for (Path directory : directories) {
      Journal journal = Journal.read(directory);
      if (journal != null && commits.add(journal.id())) {
        for (Journal part : leaderLast(journal)) {
          if (Files.isWritable(part.directory())) {
            needed.addAll(part.targetDirectories());
          }
        }
      }
    }
    return needed;
  }

  /** The journals of a commit that are still there. */
  private static Deque<Journal> leaderLast(Journal journal) throws IOException {
    Deque<Journal> parts = new ArrayDeque<>();
    for (Path folder : journal.folders()) {
      Journal part = journal.partIn(folder);
      if (part != null) {
        parts.addFirst(part);
      }
    }
    return parts;
  }

  /** Ends the commit that has a journal in a locked directory, in all folders that are locked. */
  void settle(Path directory, WriteLock lock) throws IOException {
    Journal journal = Journal.read(directory);
    disk.delete(directory.resolve(Journal.DRAFT_NAME));
    if (journal == null) {
      return;
    }
    boolean committed = journal.isCommitted();
    Path undecided = null;
    for (Journal part : leaderLast(journal)) {
      if (!lock.covers(part.targetDirectories())) {
        undecided =
            committed && part.state() == Journal.State.SWAPPING ? part.directory() : undecided;
      } else if (part.leads() && undecided != null) {
        // Without the leader's journal, that folder would take the commit for a failed one.
        throw new AccessDeniedException(undecided.toString());
      } else {
        settlePart(part, committed);
      }
    }
  }

  private void settlePart(Journal journal, boolean committed) throws IOException {
    disk.delete(journal.directory().resolve(Journal.DRAFT_NAME));
    boolean swapping = journal.state() == Journal.State.SWAPPING;
    if (swapping && committed) {
      // Once a backup is gone there is no way back, whatever becomes of the leader's folder.
      journal.in(Journal.State.COMMITTED).write(disk);
    }
    List<Path> targets = new ArrayList<>();
    for (int i = 0; i < journal.entries().size(); i++) {
      if (swapping && !committed && Files.exists(journal.backup(i), LinkOption.NOFOLLOW_LINKS)) {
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
    disk.delete(journal.directory().resolve(Journal.FILE_NAME));
    disk.sync(journal.directory());
  }

  private void restore(Journal journal, int index) throws IOException {
    Path target = journal.target(index);
    Path backup = journal.backup(index);
    Journal.Entry entry = journal.entries().get(index);
    Checksum replacement = entry.replacement();
    boolean exists = Files.exists(target, LinkOption.NOFOLLOW_LINKS);
    if (exists ? replacement != null && replacement.describes(target) : entry.isLog()) {
      disk.rename(backup, target);
    } else if (!exists || Files.mismatch(target, backup) >= 0) {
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
