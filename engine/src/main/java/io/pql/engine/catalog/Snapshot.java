package io.pql.engine.catalog;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.format.LogFiles;
import io.pql.engine.store.Log;
import io.pql.engine.store.LogName;
import io.pql.engine.store.LogSet;
import io.pql.engine.store.NamedLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The files of a source when a statement started. They are loaded when it first asks for them. */
public final class Snapshot implements LogSet {
  /**
   * Where a log is, known without loading it. {@code entry} is its name in a zip file, or empty.
   */
  record Location(SourceFile file, String entry) {}

  private final Source source;
  private final Execution execution;
  private final SortedMap<String, SourceFile> files = new TreeMap<>();
  private final Map<String, OpenFile> open = new ConcurrentHashMap<>();
  private final Map<String, RuntimeException> failures = new ConcurrentHashMap<>();

  Snapshot(
      Source source, List<SourceFile> listed, Map<String, OpenFile> edited, Execution execution) {
    this.source = source;
    this.execution = execution;
    for (SourceFile file : listed) {
      files.put(file.name(), file);
    }
    for (OpenFile file : edited.values()) {
      files.put(file.file().name(), file.file());
    }
    open.putAll(edited);
    source.inUse().keySet().retainAll(files.keySet());
  }

  @Override
  public List<LogName> names() {
    List<LogName> names = new ArrayList<>();
    for (Location location : locations()) {
      names.add(source.formats().nameOf(location.file().nameOf(location.entry())));
    }
    return names;
  }

  @Override
  public List<NamedLog> loadAll(boolean lenient) {
    return logsOf(openAll(lenient || skipsBadFiles()));
  }

  @Override
  public List<NamedLog> load(LogName name, boolean lenient) {
    // An entry's name is that of its zip file, a slash, and more.
    String file = name.full();
    while (!files.containsKey(file)) {
      file = file.substring(0, file.lastIndexOf('/'));
    }
    List<NamedLog> logs = logsOf(open(List.of(files.get(file)), lenient || skipsBadFiles()));
    logs.removeIf(log -> !log.name().full().equals(name.full()));
    return logs;
  }

  /** Every log, in order. Opens no log; a file whose entries cannot be told counts as one. */
  List<Location> locations() {
    List<Location> locations = new ArrayList<>();
    for (SourceFile file : files.values()) {
      for (String entry : entries(file)) {
        locations.add(new Location(file, entry));
      }
    }
    return locations;
  }

  private Collection<String> entries(SourceFile file) {
    OpenFile opened = open.get(file.name());
    try {
      return opened != null
          ? opened.logs().keySet()
          : Files.isRegularFile(file.path())
              ? LogFiles.entries(file.path(), source.formats())
              : List.of("");
    } catch (IOException e) {
      return List.of("");
    }
  }

  /** Loads every file; those that are skipped as unreadable are not in the result. */
  public List<OpenFile> openAll() {
    return openAll(skipsBadFiles());
  }

  /** Loads every file. An unreadable one is a warning if {@code skipBad}. */
  private List<OpenFile> openAll(boolean skipBad) {
    List<OpenFile> all = open(files.values(), skipBad);
    if (all.size() == files.size() && haveNoLogs(all)) {
      Path place =
          source.onlyFile() == null
              ? source.directory()
              : source.directory().resolve(source.onlyFile());
      execution.warn(
          "there are no logs in "
              + place
              + "; the names looked for are "
              + source.formats().describeNames()
              + (source.options().recursive()
                  ? ""
                  : ", and subdirectories only with recursive=true"));
    }
    return all;
  }

  private static boolean haveNoLogs(List<OpenFile> opened) {
    for (OpenFile file : opened) {
      if (!file.logs().isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** The logs of {@code opened}, in order. */
  public List<NamedLog> logsOf(List<OpenFile> opened) {
    List<NamedLog> logs = new ArrayList<>();
    for (OpenFile file : opened) {
      for (Map.Entry<String, Log> entry : file.logs().entrySet()) {
        logs.add(
            new NamedLog(
                source.formats().nameOf(file.file().nameOf(entry.getKey())), entry.getValue()));
      }
    }
    return logs;
  }

  /** Loads these files, several at a time. An unreadable one is a warning if {@code skipBad}. */
  private List<OpenFile> open(Collection<SourceFile> wanted, boolean skipBad) {
    Queue<SourceFile> missing = new ConcurrentLinkedQueue<>();
    long bytes = 0;
    for (SourceFile file : wanted) {
      if (!open.containsKey(file.name()) && !failures.containsKey(file.name())) {
        LoadedFile loaded = source.loader().peek(file, execution.cancellation());
        if (loaded == null) {
          missing.add(file);
          bytes += file.stamp().size();
        } else {
          keep(file, loaded);
        }
      }
    }
    if (!missing.isEmpty()) {
      source.progress().start(bytes);
      try {
        loadInParallel(missing, skipBad);
      } finally {
        source.progress().start(0);
        source.loader().tidy(files.values());
      }
    }
    return collect(wanted, skipBad);
  }

  /** The files that have been loaded so far, by name. */
  public Map<String, OpenFile> opened() {
    return Map.copyOf(open);
  }

  private boolean skipsBadFiles() {
    return source.options().skipBadFiles();
  }

  private void keep(SourceFile file, LoadedFile loaded) {
    open.put(file.name(), new OpenFile(file, loaded, loaded.logs()));
    source.inUse().put(file.name(), loaded);
  }

  private void loadInParallel(Queue<SourceFile> queue, boolean skipBad) {
    List<Thread> helpers = new ArrayList<>();
    // Each loader may hold a quarter of the heap, so a small heap gets few of them.
    long affordable = Math.max(2, Runtime.getRuntime().maxMemory() >> 31);
    for (long i = Math.min(queue.size(), Math.min(affordable, execution.threads().count()));
        i > 1;
        i--) {
      Thread helper = new Thread(() -> drain(queue, skipBad), "pql-load");
      helper.setDaemon(true);
      helper.start();
      helpers.add(helper);
    }
    drain(queue, skipBad);
    try {
      for (Thread helper : helpers) {
        helper.join();
      }
    } catch (InterruptedException e) {
      execution.cancellation().cancel();
      throw Cancellation.interrupted(e);
    }
  }

  private void drain(Queue<SourceFile> queue, boolean skipBad) {
    for (SourceFile file = queue.poll(); file != null; file = queue.poll()) {
      try {
        keep(file, source.loader().load(file, execution));
      } catch (RuntimeException e) {
        failures.put(file.name(), e);
        if (!skipBad || !isBadFile(e)) {
          queue.clear();
        }
      }
    }
  }

  private static boolean isBadFile(RuntimeException e) {
    return e instanceof EngineException failure
        && (failure.kind() == EngineException.Kind.BAD_LOG
            || failure.kind() == EngineException.Kind.LIMIT);
  }

  private List<OpenFile> collect(Collection<SourceFile> wanted, boolean skipBad) {
    List<OpenFile> opened = new ArrayList<>();
    for (SourceFile file : wanted) {
      RuntimeException failure = failures.get(file.name());
      if (failure == null) {
        opened.add(requireNonNull(open.get(file.name()), file.name()));
      } else if (skipBad && isBadFile(failure)) {
        execution.warn("skipped " + failure.getMessage());
      } else {
        throw failure;
      }
    }
    for (NamedLog log : logsOf(opened)) {
      for (String warning : log.log().warnings()) {
        execution.warn(log.name().full() + ": " + warning);
      }
    }
    return opened;
  }

  /** The files, in order. */
  public List<SourceFile> files() {
    return List.copyOf(files.values());
  }
}
