package io.pql.engine.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pql.engine.format.Formats;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a commit in progress does to one directory, kept in that directory.
 *
 * @param id sets this commit's journals and temporary files apart from any other's
 * @param folders all directories that have a journal of this commit. The first leads: its state
 *     decides for all.
 */
public record Journal(
    Path directory, String id, State state, List<Entry> entries, List<Path> folders) {
  static final String FILE_NAME = ".pql-journal";
  static final String DRAFT_NAME = ".pql-journal.tmp";

  private static final String FORMAT_1 = "pql-journal 1";
  private static final String FORMAT_2 = "pql-journal 2";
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
  public record Entry(String name, @Nullable Checksum replacement) {
    boolean isLog() {
      return Formats.BUILT_IN.mayBeLog(name.substring(name.lastIndexOf('/') + 1));
    }
  }

  Journal in(State next) {
    return new Journal(directory, id, next, entries, folders);
  }

  Journal with(List<Entry> staged) {
    return new Journal(directory, id, state, staged, folders);
  }

  boolean leads() {
    return folders.get(0).equals(directory);
  }

  /** The journal that this commit has in one of its folders, if that is still there. */
  @Nullable Journal partIn(Path folder) throws IOException {
    Journal part = folder.equals(directory) ? this : read(folder);
    return part != null && part.id.equals(id) ? part : null;
  }

  /** Whether the commit as a whole has happened. The leader's journal is the last to go. */
  boolean isCommitted() throws IOException {
    if (state != State.SWAPPING || leads()) {
      return state == State.COMMITTED;
    }
    Path leader = folders.get(0);
    if (!Files.notExists(leader) && !Files.isExecutable(leader)) {
      throw new AccessDeniedException(leader.resolve(FILE_NAME).toString());
    }
    Journal deciding = partIn(leader);
    return deciding != null && deciding.state == State.COMMITTED;
  }

  /** Whether the backups are the logs, because the files themselves may be of either state. */
  public boolean isSwapping() throws IOException {
    return state == State.SWAPPING && !isCommitted();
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

  /** The directories that settling this journal writes to. Only format 1 has more than its own. */
  SortedSet<Path> targetDirectories() throws IOException {
    SortedSet<Path> directories = new TreeSet<>(List.of(directory));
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
    // Format 1 where it will do, so that an earlier release can share the folder.
    boolean isSimple =
        folders.size() == 1 && (state == State.STAGING || entries.stream().allMatch(Entry::isLog));
    StringBuilder text = new StringBuilder(isSimple ? FORMAT_1 : FORMAT_2);
    text.append("\nid ").append(id).append("\nstate ").append(state).append('\n');
    for (Path folder : isSimple ? List.<Path>of() : folders) {
      text.append("folder ").append(URLEncoder.encode(wayTo(folder), UTF_8)).append('\n');
    }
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

  /** Relative where it can be, so that the folders can be moved or mounted elsewhere together. */
  private String wayTo(Path folder) {
    Path way =
        Objects.equals(folder.getRoot(), directory.getRoot())
            ? directory.relativize(folder)
            : folder;
    return folder.equals(directory) ? "." : way.toString().replace(File.separatorChar, '/');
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
    require(
        lines.size() >= 4 && List.of(FORMAT_1, FORMAT_2).contains(lines.get(0)), "unknown format");
    boolean hasFolders = lines.get(0).equals(FORMAT_2);
    require(
        lines.get(1).matches("id [0-9a-f]{1,32}") && lines.get(lines.size() - 1).equals("end"),
        "incomplete");
    State state = State.valueOf(lines.get(2).substring("state ".length()));
    List<Entry> entries = new ArrayList<>();
    List<Path> folders = new ArrayList<>(hasFolders ? List.of() : List.of(directory));
    for (String line : lines.subList(3, lines.size() - 1)) {
      String[] words = line.split(" ", -1);
      String name = URLDecoder.decode(words[words.length - 1], UTF_8);
      if (hasFolders && words[0].equals("folder") && words.length == 2) {
        Path folder = directory.resolve(name).normalize();
        folders.add(Files.exists(folder) ? folder.toRealPath() : folder);
        continue;
      }
      Entry entry = new Entry(name, replacementOf(words));
      require(isInside(directory, name), "it names a file outside its directory");
      // Only a swap touches the named files themselves. A link can lead to a log of any name.
      require(
          state != State.SWAPPING || entry.isLog() || (hasFolders && entry.replacement != null),
          "it names a file that is no log");
      entries.add(entry);
    }
    require(folders.contains(directory), "its own directory is not among its folders");
    return new Journal(
        directory,
        lines.get(1).substring("id ".length()),
        state,
        List.copyOf(entries),
        List.copyOf(folders));
  }

  private static @Nullable Checksum replacementOf(String[] words) {
    if (words[0].equals("remove") && words.length == 2) {
      return null;
    }
    require(words[0].equals("replace") && words.length == 4, "unknown entry");
    return new Checksum(Long.parseLong(words[1]), Integer.parseUnsignedInt(words[2], 16));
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
