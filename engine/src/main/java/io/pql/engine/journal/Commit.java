package io.pql.engine.journal;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Replaces and removes files, in any number of directories: all of them, or none. */
public final class Commit {
  /** What happens to one file. */
  public interface Change {
    /** The name that is replaced or removed, in a directory given by its real path. */
    Path target();

    /** The new bytes, or null to remove the file. */
    Disk.@Nullable Content content();

    /** Throws unless {@code written} holds what it should. */
    void verify(Path written) throws IOException;

    /** Throws if the file is no longer the one that the change was made for. */
    void checkUnchanged() throws IOException;
  }

  private static final Checksum NOT_KNOWN_YET = new Checksum(0, 0);

  private final Disk disk;
  private final WriteLock lock;
  private final Recovery recovery;
  private final Execution execution;
  private final SortedMap<Path, List<Change>> changes = new TreeMap<>();

  /** One for each directory, the leader's first. */
  private final List<Journal> journals = new ArrayList<>();

  /** One rename is atomic by itself, and needs neither a backup nor a second state. */
  private final boolean isOneRename;

  /** Whether the step that makes the commit visible has been started. */
  private boolean deciding;

  private Commit(
      Disk disk,
      WriteLock lock,
      List<? extends Change> all,
      Recovery recovery,
      Execution execution) {
    this.disk = disk;
    this.lock = lock;
    this.recovery = recovery;
    this.execution = execution;
    this.isOneRename = all.size() == 1;
    for (Change change : all) {
      changes.computeIfAbsent(change.target().getParent(), unused -> new ArrayList<>()).add(change);
    }
    String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
    List<Path> folders = List.copyOf(changes.keySet());
    changes.forEach(
        (folder, own) ->
            journals.add(
                new Journal(
                    folder,
                    id,
                    Journal.State.STAGING,
                    own.stream().map(change -> entryOf(change, NOT_KNOWN_YET)).toList(),
                    folders)));
  }

  private static Journal.Entry entryOf(Change change, Checksum content) {
    return new Journal.Entry(
        change.target().getFileName().toString(), change.content() == null ? null : content);
  }

  /**
   * Commits in directories that are locked and settled. If this throws, no change is visible; if it
   * returns, each file has been seen to be as it should.
   *
   * @param recovery ends the commit, whether it worked or not
   */
  public static void run(
      Disk disk,
      WriteLock lock,
      List<? extends Change> changes,
      Recovery recovery,
      Execution execution)
      throws IOException {
    new Commit(disk, lock, changes, recovery, execution).run();
  }

  private void run() throws IOException {
    if (!lock.covers(changes.keySet())) {
      throw new EngineException(
          EngineException.Kind.CONFLICT,
          "a link changed after it was read; nothing was deleted. Run the delete again");
    }
    try {
      writeJournals();
      stage();
      swap();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // The last rename may have worked even though it, or the step after it, reported a failure.
      if (!isCommittedOnDisk(e)) {
        undo(e);
        throw e;
      }
    }
    try {
      uninterrupted(this::settle);
    } catch (IOException | EngineException e) {
      execution.warn(
          "the delete is committed, but its temporary files remain until the next statement: "
              + e.getMessage());
    }
  }

  private void writeJournals() throws IOException {
    for (Journal journal : journals) {
      journal.write(disk);
    }
  }

  private void stage() throws IOException {
    for (int i = 0; i < journals.size(); i++) {
      journals.set(i, stage(journals.get(i)));
    }
    for (List<Change> own : changes.values()) {
      for (Change change : own) {
        change.checkUnchanged();
      }
    }
    execution.cancellation().check();
  }

  /** Writes the new files of one directory, and returns its journal with their checksums. */
  private Journal stage(Journal journal) throws IOException {
    List<Journal.Entry> staged = new ArrayList<>();
    for (Change change : requireNonNull(changes.get(journal.directory()))) {
      int index = staged.size();
      Disk.Content content = change.content();
      Checksum checksum = NOT_KNOWN_YET;
      change.checkUnchanged();
      if (content != null) {
        disk.create(journal.replacement(index), change.target(), content);
        change.verify(journal.replacement(index));
        checksum = Checksum.of(journal.replacement(index), execution.cancellation());
        if (!isOneRename) {
          disk.backUp(change.target(), journal.backup(index));
        }
      }
      staged.add(entryOf(change, checksum));
    }
    return journal.with(staged);
  }

  private void swap() throws IOException {
    if (!isOneRename) {
      syncFolders();
      journals.replaceAll(journal -> journal.in(Journal.State.SWAPPING));
      writeJournals();
    }
    deciding = isOneRename;
    for (Journal journal : journals) {
      for (int i = 0; i < journal.entries().size(); i++) {
        if (journal.entries().get(i).replacement() == null) {
          disk.rename(journal.target(i), journal.backup(i));
        } else {
          disk.rename(journal.replacement(i), journal.target(i));
        }
      }
    }
    uninterrupted(this::syncFolders);
    if (!isOneRename) {
      // Before the decision too, while all can still be undone unseen.
      checkApplied();
      deciding = true;
      journals.get(0).in(Journal.State.COMMITTED).write(disk);
    }
    checkApplied();
  }

  /** A rename that returned is no proof: whoever ignores the lock may have undone it since. */
  private void checkApplied() throws IOException {
    for (Journal journal : journals) {
      for (int i = 0; i < journal.entries().size(); i++) {
        Checksum content = journal.entries().get(i).replacement();
        Path target = journal.target(i);
        if (content == null
            ? !Files.notExists(target, LinkOption.NOFOLLOW_LINKS)
            : !content.describes(target)) {
          throw new IOException("another program changed " + target + " during the commit");
        }
      }
    }
  }

  private boolean isCommittedOnDisk(Throwable failure) {
    try {
      if (deciding) {
        uninterrupted(this::checkApplied);
        Journal leader = Journal.read(changes.firstKey());
        return isOneRename || (leader != null && leader.state() == Journal.State.COMMITTED);
      }
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
    return false;
  }

  private void undo(Throwable failure) {
    try {
      uninterrupted(
          () -> {
            Journal leader = Journal.read(changes.firstKey());
            if (leader != null && leader.state() == Journal.State.COMMITTED) {
              disk.delete(leader.directory().resolve(Journal.DRAFT_NAME));
              leader.in(Journal.State.SWAPPING).write(disk);
            }
            settle();
          });
    } catch (IOException e) {
      // The journal stays, so readers see the old files and the next statement tries again.
      failure.addSuppressed(e);
    }
  }

  private void settle() throws IOException {
    for (Path folder : changes.keySet()) {
      recovery.settle(folder, lock);
    }
  }

  /** An interrupt would close every channel that the step opens. It is kept for afterwards. */
  private static void uninterrupted(Disk.Step step) throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      step.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void syncFolders() throws IOException {
    for (Path folder : changes.keySet()) {
      disk.sync(folder);
    }
  }
}
