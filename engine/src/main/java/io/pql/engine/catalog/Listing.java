package io.pql.engine.catalog;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.format.LogFiles;
import io.pql.engine.journal.Disk;
import io.pql.engine.journal.Journal;
import io.pql.engine.journal.Links;
import io.pql.engine.journal.Recovery;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The files of a source at one moment, never in the middle of a commit. Needs no lock. */
final class Listing {
  private final Source source;
  private final Execution execution;
  private final SortedMap<String, Path> paths = new TreeMap<>();

  /** For each file that is a symbolic link, the names that it leads through. */
  private final Map<String, List<Path>> links = new HashMap<>();

  /** The directories that these files, or what they link to, lie in. */
  private final Set<Path> directories = new LinkedHashSet<>();

  private Listing(Source source, Execution execution) throws IOException {
    this.source = source;
    this.execution = execution;
    directories.add(source.directory());
    String only = source.onlyFile();
    if (only == null) {
      list(source.directory(), "");
    } else if (Files.exists(source.directory().resolve(only), LinkOption.NOFOLLOW_LINKS)) {
      add(only, source.directory().resolve(only));
    }
  }

  private void add(String name, Path file) {
    paths.put(name, file);
    List<Path> chain = Links.chain(file);
    if (chain.size() > 1) {
      links.put(name, chain);
      chain.forEach(step -> directories.add(step.getParent()));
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
        if (source.formats().isLogOrArchive(name) && !Files.isDirectory(child)) {
          add(prefix + name, child);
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

  /** Where the journal of a commit that touches these files can lie. */
  private Set<Path> journalPlaces() {
    Set<Path> places = new LinkedHashSet<>(directories);
    Set<Path> seen = new HashSet<>(directories);
    for (Path directory : directories) {
      // Format 1 kept one journal for a whole tree.
      for (Path above = directory.getParent();
          above != null && seen.add(above);
          above = above.getParent()) {
        if (Recovery.reachesInto(above, directories)) {
          places.add(above);
        }
      }
    }
    return places;
  }

  private void recover() {
    for (Path directory : journalPlaces()) {
      if (Recovery.hasTraces(directory) && Files.isWritable(directory)) {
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

  private List<Journal> swaps() throws IOException {
    List<Journal> swaps = new ArrayList<>();
    for (Path directory : journalPlaces()) {
      Journal journal = Journal.read(directory);
      if (journal != null && journal.isSwapping()) {
        swaps.add(journal);
      }
    }
    return swaps;
  }

  /** Until a swap is committed, the backups are the logs. */
  private List<SourceFile> files(List<Journal> swaps) throws IOException {
    SortedMap<String, Path> visible = new TreeMap<>(paths);
    Map<Path, Path> backups = new HashMap<>();
    for (Journal journal : swaps) {
      for (int i = 0; i < journal.entries().size(); i++) {
        if (Files.exists(journal.backup(i), LinkOption.NOFOLLOW_LINKS)) {
          backups.put(journal.target(i), journal.backup(i));
        }
      }
    }
    for (Map.Entry<Path, Path> backup : backups.entrySet()) {
      String name = nameOf(backup.getKey());
      if (name != null) {
        visible.put(name, backup.getValue());
      }
    }
    for (Map.Entry<String, List<Path>> link : links.entrySet()) {
      for (Path step : link.getValue()) {
        if (backups.containsKey(step)) {
          visible.put(link.getKey(), backups.get(step));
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
            : source.formats().isLogOrArchive(SourceFile.nameOf(file))
                && (!name.contains("/")
                    || (source.options().recursive() && !LogFiles.isLitter(name)));
    return included ? name : null;
  }
}
