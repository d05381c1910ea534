package io.pql.engine.edit;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.catalog.OpenFile;
import io.pql.engine.catalog.Snapshot;
import io.pql.engine.catalog.Source;
import io.pql.engine.journal.Commit;
import io.pql.engine.journal.Disk;
import io.pql.engine.journal.Recovery;
import io.pql.engine.journal.WriteLock;
import io.pql.engine.store.Log;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The deletes of one connection that are not on disk yet. They live in memory only. Any thread may
 * {@link #read} at any time; all else needs the caller's lock.
 */
public final class Transaction {
  private final Source source;
  private final Disk disk;
  private final SortedMap<String, FileEdit> edits = new TreeMap<>();

  /** The files that this transaction sees its own version of. Replaced whole, for readers' sake. */
  private volatile Map<String, OpenFile> views = Map.of();

  public Transaction(Source source, Disk disk) {
    this.source = source;
    this.disk = disk;
  }

  /** Runs {@code work} on the files as they are now, less this transaction's deletes. */
  public <T> T read(Execution execution, Function<? super Snapshot, T> work) {
    return source.read(views, execution, work);
  }

  /**
   * Like {@link #read}, but the files that were loaded stay as they are until the transaction ends.
   */
  public <T> T readRepeatably(Execution execution, Function<? super Snapshot, T> work) {
    return read(
        execution,
        snapshot -> {
          T result = work.apply(snapshot);
          views = snapshot.opened();
          return result;
        });
  }

  /** Deletes until {@link #commit} or {@link #rollback}; returns how many components went. */
  public long delete(RowSelector selector, Execution execution) {
    DoomedRows doomed = select(selector, execution);
    Map<String, FileEdit> changed = editsFor(doomed);
    Map<String, OpenFile> changedViews = new HashMap<>(views);
    changed.forEach((name, edit) -> changedViews.put(name, edit.view()));
    edits.putAll(changed);
    views = changedViews;
    return doomed.rows().cardinality();
  }

  /** Deletes and commits. Other writers wait meanwhile, so this cannot lose a race with them. */
  public long deleteAndCommit(RowSelector selector, Execution execution) {
    // A delete that finds nothing needs no lock, and so no right to write.
    DoomedRows doomed = select(selector, execution);
    Set<Path> folders = foldersOf(editsFor(doomed).values());
    try {
      while (!doomed.rows().isEmpty()) {
        try (WriteLock lock = recovery(execution).lockSettled(folders)) {
          doomed = select(selector, execution);
          Collection<FileEdit> changed = editsFor(doomed).values();
          if (!folders.addAll(foldersOf(changed))) {
            write(changed, lock, execution);
            return doomed.rows().cardinality();
          }
        }
      }
      return 0;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Writes all deletes, or none. Either way the transaction is over. */
  public void commit(Execution execution) {
    if (edits.isEmpty()) {
      rollback();
      return;
    }
    try (WriteLock lock = recovery(execution).lockSettled(foldersOf(edits.values()))) {
      write(edits.values(), lock, execution);
    } catch (IOException e) {
      throw failure(e);
    } finally {
      rollback();
    }
  }

  public void rollback() {
    edits.clear();
    views = Map.of();
  }

  private Recovery recovery(Execution execution) {
    return new Recovery(disk, Source::forget, execution);
  }

  /** The source's own directory is always among them, so that its writers take turns. */
  private Set<Path> foldersOf(Collection<FileEdit> changed) {
    Set<Path> folders = new HashSet<>(List.of(source.directory()));
    changed.forEach(edit -> folders.addAll(FileChange.folders(edit, source.directory())));
    return folders;
  }

  private EngineException failure(IOException cause) {
    return EngineException.io(
        "nothing was deleted, because " + source.directory() + " could not be changed", cause);
  }

  /** The rows to delete at a scope, numbered straight through {@code files}. */
  private record DoomedRows(List<OpenFile> files, Scope scope, BitSet rows) {}

  private DoomedRows select(RowSelector selector, Execution execution) {
    return read(
        execution,
        snapshot -> {
          List<OpenFile> files = snapshot.openAll();

          return new DoomedRows(files, selector.scope(), selector.rows(snapshot, execution));
        });
  }

  private Map<String, FileEdit> editsFor(DoomedRows doomed) {
    Map<String, FileEdit> changed = new TreeMap<>();
    int first = 0;
    for (OpenFile file : doomed.files()) {
      String name = file.file().name();
      FileEdit edit = edits.containsKey(name) ? edits.get(name) : FileEdit.untouched(file);
      for (Map.Entry<String, Log> log : file.logs().entrySet()) {
        int end = first + log.getValue().table(doomed.scope()).rows();
        BitSet rows = doomed.rows().get(first, end);
        if (!rows.isEmpty()) {
          if (doomed.scope() != Scope.LOG) {
            FileChange.rewriterOf(file.file().nameOf(log.getKey()), source.formats());
          }
          edit = edit.plus(log.getKey(), doomed.scope(), rows);
          changed.put(name, edit);
        }
        first = end;
      }
    }
    return changed;
  }

  private void write(Collection<FileEdit> changed, WriteLock lock, Execution execution)
      throws IOException {
    List<FileChange> changes = new ArrayList<>();
    Map<Path, String> names = new HashMap<>();
    for (FileEdit edit : changed) {
      FileChange change = new FileChange(edit, source, execution.cancellation());
      String twin =
          names.put(source.directory().resolve(change.name()).toRealPath(), change.name());
      if (twin != null) {
        throw new IOException(
            twin + " and " + change.name() + " are the same file; delete through one of the names");
      }
      changes.add(change);
    }
    if (!changes.isEmpty()) {
      // The journal knows a removed link only by its own name, and the cache by its target's.
      Commit.run(
          disk,
          lock,
          changes,
          new Recovery(disk, targets -> Source.forget(names.keySet()), execution),
          execution);
      changes.forEach(change -> source.release(change.name()));
    }
  }
}
