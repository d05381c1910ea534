package io.pql.engine.edit;

import static java.util.Objects.requireNonNull;

import io.pql.engine.catalog.LoadedFile;
import io.pql.engine.catalog.OpenFile;
import io.pql.engine.catalog.SourceFile;
import io.pql.engine.store.Log;
import io.pql.engine.store.Removals;
import io.pql.grammar.Scope;
import java.util.BitSet;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a transaction has deleted from one file.
 *
 * @param logs by zip entry, the logs that remain
 */
record FileEdit(SourceFile file, LoadedFile loaded, SortedMap<String, Removals> logs) {
  static FileEdit untouched(OpenFile open) {
    SortedMap<String, Removals> logs = new TreeMap<>();
    open.loaded().logs().forEach((entry, log) -> logs.put(entry, Removals.none(log)));
    return new FileEdit(open.file(), open.loaded(), logs);
  }

  /** This edit, and some rows of one log deleted too. */
  FileEdit plus(String entry, Scope scope, BitSet rows) {
    SortedMap<String, Removals> remaining = new TreeMap<>(logs);
    Removals before = requireNonNull(remaining.remove(entry));
    if (scope != Scope.LOG) {
      remaining.put(entry, before.plus(scope, rows));
    }
    return new FileEdit(file, loaded, remaining);
  }

  OpenFile view() {
    SortedMap<String, Log> views = new TreeMap<>();
    logs.forEach((entry, removals) -> views.put(entry, removals.view()));
    return new OpenFile(file, loaded, views);
  }
}
