package io.pql.engine.catalog;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.journal.Disk;
import io.pql.engine.journal.Journal;
import io.pql.engine.journal.Recovery;
import io.pql.engine.xes.LogFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The files of a source at one moment, never in the middle of a commit. Needs no lock. */
final class Listing {
  private final Source source;
  private final Execution execution;
  private final SortedMap<String, Path> paths = new TreeMap<>();

  /** Where the journal of a commit that touches these files can lie. */
  private final List<Path> directories = new ArrayList<>();

  private Listing(Source source, Execution execution) throws IOException {
    this.source = source;
    this.execution = execution;
    for (Path above = source.directory(); above != null; above = above.getParent()) {
      directories.add(above);
    }
    String only = source.onlyFile();
    if (only == null) {
      list(source.directory(), "");
    } else if (Files.exists(source.directory().resolve(only))) {
      paths.put(only, source.directory().resolve(only));
    }
  }

  /** Lists the files, or throws {@link FileChangedException} if they did not hold still. */
  static List<SourceFile> of(Source source, Execution execution) throws IOException {
    Listing first = new Listing(source, execution);
    if (!source.isReadOnly()) {
      first.recover();
    }
    // If the files are the same before and after the journals are read, they were so at that time.
    List<SourceFile> before = first.files(first.swaps());
    List<Journal> swaps = first.swaps();
    List<SourceFile> after = new Listing(source, execution).files(swaps);
    for (int i = 0; i < Math.max(before.size(), after.size()); i++) {
      if (before.size() != after.size()
          || !before.get(i).path().equals(after.get(i).path())
          || !before.get(i).stamp().matches(after.get(i).stamp())) {
        throw new FileChangedException(
            before.size() == after.size() ? after.get(i).name() : source.directory().toString());
      }
    }
    return after;
  }

  private void list(Path directory, String prefix) throws IOException {
    try (DirectoryStream<Path> children = Files.newDirectoryStream(directory)) {
      for (Path child : children) {
        String name = SourceFile.nameOf(child);
        if (LogFiles.isLogOrArchive(name) && !Files.isDirectory(child)) {
          paths.put(prefix + name, child);
        } else if (source.options().recursive()
            && !LogFiles.isLitter(name + "/")
            && Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
          listBelow(child, prefix + name + "/");
        }
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
  }

  private void listBelow(Path directory, String prefix) throws IOException {
    execution.cancellation().check();
    try {
      list(directory, prefix);
      directories.add(directory);
    } catch (AccessDeniedException e) {
      if (!source.options().skipBadFiles()) {
        throw e;
      }
      execution.warn("skipped " + prefix + ": permission denied");
    }
  }

  private void recover() {
    for (Path directory : directories) {
      if (Recovery.hasTraces(directory)
          && Files.isWritable(directory)
          && (directory.startsWith(source.directory()) || concernsUs(directory))) {
        try {
          new Recovery(new Disk(), Source::forget, execution).settleIfAbandoned(directory);
        } catch (IOException e) {
          execution.warn(
              "an interrupted delete in "
                  + directory
                  + " could not be cleared up: "
                  + EngineException.reason(e));
        }
      }
    }
  }

  /** Whether a directory above the source has a journal that names one of the source's files. */
  private boolean concernsUs(Path above) {
    try {
      Journal journal = Journal.read(above);
      return journal != null
          && journal.entries().stream()
              .anyMatch(entry -> nameOf(above.resolve(entry.name())) != null);
    } catch (IOException e) {
      return false;
    }
  }

  private List<Journal> swaps() throws IOException {
    List<Journal> swaps = new ArrayList<>();
    for (Path directory : directories) {
      Journal journal =
          directory.startsWith(source.directory()) || concernsUs(directory)
              ? Journal.read(directory)
              : null;
      if (journal != null && journal.state() == Journal.State.SWAPPING) {
        swaps.add(journal);
      }
    }
    return swaps;
  }

  /** Until a swap is committed, the backups are the logs. */
  private List<SourceFile> files(List<Journal> swaps) throws IOException {
    SortedMap<String, Path> visible = new TreeMap<>(paths);
    for (Journal journal : swaps) {
      for (int i = 0; i < journal.entries().size(); i++) {
        String name = nameOf(journal.directory().resolve(journal.entries().get(i).name()));
        if (name != null && Files.exists(journal.backup(i))) {
          visible.put(name, journal.backup(i));
        }
      }
    }
    List<SourceFile> files = new ArrayList<>();
    for (Map.Entry<String, Path> entry : visible.entrySet()) {
      files.add(
          new SourceFile(entry.getKey(), entry.getValue(), Stamp.orUnreadable(entry.getValue())));
    }
    return files;
  }

  /** What the source calls a file, or null if the file is not part of it. */
  private @Nullable String nameOf(Path file) {
    if (!file.startsWith(source.directory())) {
      return null;
    }
    String name = source.directory().relativize(file).toString().replace(File.separatorChar, '/');
    boolean included =
        source.onlyFile() != null
            ? name.equals(source.onlyFile())
            : source.options().recursive() || !name.contains("/");
    return included ? name : null;
  }
}
