package io.pql.engine.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pql.engine.xes.LogFiles;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The record of a commit in progress, kept in the source's directory.
 *
 * @param id sets this commit's temporary files apart from any other's
 */
public record Journal(Path directory, String id, State state, List<Entry> entries) {
  static final String FILE_NAME = ".pql-journal";
  static final String DRAFT_NAME = ".pql-journal.tmp";

  private static final String FIRST_LINE = "pql-journal 1";
  private static final int LARGEST_BYTES = 64 << 20;

  /** How far the commit has come. */
  public enum State {
    /** New files and backups are being written. Recovery removes them. */
    STAGING,
    /** Logs are being replaced. Recovery puts the backups back. */
    SWAPPING,
    /** All logs are replaced. Recovery removes the backups. */
    COMMITTED
  }

  /**
   * One file of the commit.
   *
   * @param name its path below the directory, with forward slashes
   * @param replacement the checksum of its new content once that is known; null if it is removed
   */
  public record Entry(String name, @Nullable Checksum replacement) {}

  Journal in(State next, List<Entry> nextEntries) {
    return new Journal(directory, id, next, nextEntries);
  }

  /** The file that entry {@code index} changes: a link is removed itself, but rewritten through. */
  public Path target(int index) throws IOException {
    Path file = directory.resolve(entries.get(index).name());
    return entries.get(index).replacement() != null && Files.exists(file)
        ? file.toRealPath()
        : file;
  }

  Path replacement(int index) throws IOException {
    return target(index).resolveSibling(".pql-" + id + "-" + index + ".new");
  }

  public Path backup(int index) throws IOException {
    return target(index).resolveSibling(".pql-" + id + "-" + index + ".old");
  }

  /** The directories that hold this commit's files, in an order that all writers agree on. */
  SortedSet<Path> targetDirectories() throws IOException {
    SortedSet<Path> directories = new TreeSet<>();
    for (int i = 0; i < entries.size(); i++) {
      Path parent = requireNonNull(target(i).getParent());
      if (Files.isDirectory(parent)) {
        directories.add(parent.toRealPath());
      }
    }
    return directories;
  }

  /** Puts this journal in place of the last, atomically and durably. */
  void write(Disk disk) throws IOException {
    StringBuilder text = new StringBuilder(FIRST_LINE + "\nid " + id + "\nstate " + state + "\n");
    for (Entry entry : entries) {
      Checksum content = entry.replacement();
      text.append(
          content == null
              ? "remove "
              : "replace " + content.size() + " " + Integer.toHexString(content.crc()) + " ");
      text.append(URLEncoder.encode(entry.name(), UTF_8)).append('\n');
    }
    Path draft = directory.resolve(DRAFT_NAME);
    disk.create(draft, null, out -> out.write((text + "end\n").getBytes(UTF_8)));
    disk.rename(draft, directory.resolve(FILE_NAME));
    disk.sync(directory);
  }

  /** The journal of a directory, given by its real path, or null if it has none. */
  public static @Nullable Journal read(Path directory) throws IOException {
    Path file = directory.resolve(FILE_NAME);
    if (!file.toFile().exists()) {
      return null;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return parse(directory, new String(in.readNBytes(LARGEST_BYTES), UTF_8).lines().toList());
    } catch (NoSuchFileException e) {
      return null;
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new IOException(
          "the journal "
              + file
              + " is damaged or from a later release ("
              + e.getMessage()
              + "); nothing was changed. Check the logs and any .pql-*.old files beside them, then"
              + " remove it",
          e);
    }
  }

  private static Journal parse(Path directory, List<String> lines) throws IOException {
    require(lines.size() >= 4 && lines.get(0).equals(FIRST_LINE), "unknown format");
    require(
        lines.get(1).matches("id [0-9a-f]{1,32}") && lines.get(lines.size() - 1).equals("end"),
        "incomplete");
    State state = State.valueOf(lines.get(2).substring("state ".length()));
    List<Entry> entries = new ArrayList<>();
    for (String line : lines.subList(3, lines.size() - 1)) {
      String[] words = line.split(" ", -1);
      require(
          words[0].equals("remove")
              ? words.length == 2
              : words[0].equals("replace") && words.length == 4,
          "unknown entry");
      String name = URLDecoder.decode(words[words.length - 1], UTF_8);
      require(isInside(directory, name), "it names a file outside its directory");
      // Only a swap touches the named files themselves, and only a directory's logs are swapped.
      require(
          state != State.SWAPPING
              || LogFiles.isLogOrArchive(name.substring(name.lastIndexOf('/') + 1)),
          "it names a file that is no log");
      entries.add(
          new Entry(
              name,
              words.length == 2
                  ? null
                  : new Checksum(
                      Long.parseLong(words[1]), Integer.parseUnsignedInt(words[2], 16))));
    }
    return new Journal(
        directory, lines.get(1).substring("id ".length()), state, List.copyOf(entries));
  }

  private static boolean isInside(Path directory, String name) throws IOException {
    Path file = directory.resolve(name);
    Path parent = file.getParent();
    return parent != null
        && parent.startsWith(directory)
        && file.normalize().equals(file)
        && (!Files.exists(parent) || parent.toRealPath().startsWith(directory));
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
