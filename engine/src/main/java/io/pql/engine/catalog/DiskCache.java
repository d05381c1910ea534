package io.pql.engine.catalog;

import io.pql.engine.Execution;
import io.pql.engine.PrivateFiles;
import io.pql.engine.journal.Checksum;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A directory of {@link CacheFile}s, private to the user. Nothing in it is trusted or needed: what
 * cannot be read is built again.
 *
 * <p>A file is named after its source's path and stamp, so a new version never has to replace a
 * file that is still mapped, which Windows would refuse.
 */
public final class DiskCache {
  private static final String COLUMNS = ".pqlc";
  private static final String TEMPORARY = ".pqlc-tmp";

  /** Marks a file that should be gone but could not be removed while it was mapped. */
  private static final String DOOMED = ".pqlc-doomed";

  private static final int HASH_DIGITS = 16;
  private static final long ABANDONED_AFTER_MILLIS = TimeUnit.HOURS.toMillis(1);

  private final Path directory;
  private final long capacity;
  private final long checkedWholeBytes;

  /** Once the files take more than {@code capacity} bytes, those unused for longest go. */
  public DiskCache(Path directory, long capacity) {
    this(directory, capacity, CacheFile.CHECKED_WHOLE_BYTES);
  }

  DiskCache(Path directory, long capacity, long checkedWholeBytes) {
    this.checkedWholeBytes = checkedWholeBytes;
    this.directory = directory.toAbsolutePath();
    this.capacity = capacity;
  }

  /** Where this platform keeps a user's caches. */
  public static Path defaultDirectory() {
    String system = System.getProperty("os.name", "");
    for (String variable : List.of("XDG_CACHE_HOME", "LOCALAPPDATA")) {
      String value = System.getenv(variable);
      if (value != null && new File(value).isAbsolute()) {
        return Path.of(value, "pql-jdbc");
      }
    }
    Path home = Path.of(System.getProperty("user.home", ""));
    // A container's user may have no home, which Java then reports as "?".
    Path parent = home.isAbsolute() ? home : Path.of(System.getProperty("java.io.tmpdir"));
    return parent
        .resolve(system.startsWith("Mac") ? "Library/Caches" : ".cache")
        .resolve("pql-jdbc");
  }

  public Path directory() {
    return directory;
  }

  /** The cached logs of this version of a file, as read with these format options, or null. */
  @Nullable LoadedFile find(Path source, Stamp stamp, String options, Execution execution) {
    String identity = identity(source, stamp, options);
    Path file = fileOf(source, identity);
    try {
      if (!file.toFile().isFile() || !isPrivate(file)) {
        return null;
      }
      // The access time orders eviction, and many systems do not keep it by themselves.
      Files.getFileAttributeView(file, BasicFileAttributeView.class)
          .setTimes(null, FileTime.fromMillis(System.currentTimeMillis()), null);
      return CacheFile.read(file, identity, stamp, execution, checkedWholeBytes);
    } catch (IOException | RuntimeException | InternalError e) {
      // InternalError is how the JVM reports a mapped file that was cut short.
      // A statement that was stopped must not go on to parse.
      execution.cancellation().check();
      return null;
    }
  }

  /** A file that we can read although only its owner may is our own. */
  private static boolean isPrivate(Path file) throws IOException {
    PosixFileAttributeView posix = Files.getFileAttributeView(file, PosixFileAttributeView.class);
    return posix == null
        || PosixFilePermissions.fromString("rwx------")
            .containsAll(posix.readAttributes().permissions());
  }

  /** Starts a new entry for a file. */
  Draft draft(Path source, String options) throws StorageException {
    try {
      Files.createDirectories(directory, PrivateFiles.ownerOnly(directory, "rwx------"));
      return new Draft(source, options);
    } catch (IOException e) {
      throw new StorageException(e);
    }
  }

  /** An entry that is being written. Others see it only once it is whole. */
  final class Draft implements Closeable {
    private final Path source;
    private final String options;
    private final Path temporary;
    final CacheFile file;

    private Draft(Path source, String options) throws IOException {
      this.options = options;
      this.source = source;
      this.temporary =
          directory.resolve(
              hash(source.toString())
                  + "-"
                  + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong())
                  + TEMPORARY);
      this.file =
          new CacheFile(
              FileChannel.open(
                  temporary,
                  Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
                  PrivateFiles.ownerOnly(temporary, "rw-------")));
    }

    LoadedFile publish(Stamp stamp, Checksum checksum, boolean settled) throws StorageException {
      try {
        String identity = identity(source, stamp, options);
        file.finish(identity, checksum, settled);
        file.close();
        Files.move(temporary, fileOf(source, identity), StandardCopyOption.ATOMIC_MOVE);
        LoadedFile loaded =
            CacheFile.read(fileOf(source, identity), identity, stamp, null, checkedWholeBytes);
        if (loaded == null) {
          throw new IOException("what was written cannot be read back");
        }
        return loaded;
      } catch (IOException e) {
        throw new StorageException(e);
      }
    }

    @Override
    public void close() throws IOException {
      file.close();
      remove(temporary);
    }
  }

  /**
   * Removes all that was cached of some files, in any version. The entries of files that are gone
   * go too, since one of them may be of the same log under an earlier name.
   */
  void purge(Collection<Path> sources) {
    Set<String> prefixes = prefixesOf(sources);
    for (String name : ownFiles()) {
      Path file = directory.resolve(name);
      if (prefixes.contains(name.substring(0, HASH_DIGITS))
          || name.endsWith(DOOMED)
          || (name.endsWith(COLUMNS) && !hasSource(file))) {
        remove(file);
      }
    }
  }

  private static boolean hasSource(Path file) {
    try {
      String identity = CacheFile.identityOf(file);
      return new File(identity.substring(0, identity.indexOf('\0'))).exists();
    } catch (IOException | RuntimeException e) {
      return false;
    }
  }

  /**
   * Removes outdated versions, abandoned drafts, and what exceeds the capacity.
   *
   * @param inUse the real paths of source files whose entries stay, whatever their size
   * @return whether those leave the cache above its capacity
   */
  boolean trim(Collection<Path> inUse) {
    Set<String> spared = prefixesOf(inUse);
    record Entry(String name, long size, FileTime used, boolean spared) {}
    List<Entry> entries = new ArrayList<>();
    for (String name : ownFiles()) {
      Path file = directory.resolve(name);
      try {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (name.endsWith(COLUMNS)) {
          entries.add(
              new Entry(
                  name,
                  attributes.size(),
                  Collections.max(
                      List.of(attributes.lastAccessTime(), attributes.lastModifiedTime())),
                  spared.contains(name.substring(0, HASH_DIGITS))));
        } else if (name.endsWith(DOOMED)
            || System.currentTimeMillis() - attributes.lastModifiedTime().toMillis()
                > ABANDONED_AFTER_MILLIS) {
          remove(file);
        }
      } catch (IOException e) {
        // Another process has just removed it.
      }
    }
    entries.sort(
        (a, b) -> a.spared() == b.spared() ? b.used().compareTo(a.used()) : a.spared() ? -1 : 1);
    Set<String> sources = new HashSet<>();
    long kept = 0;
    for (Entry entry : entries) {
      if (sources.add(entry.name().substring(0, HASH_DIGITS))
          && (entry.spared() || kept == 0 || kept + entry.size() <= capacity)) {
        kept += entry.size();
      } else {
        remove(directory.resolve(entry.name()));
      }
    }
    return kept > capacity;
  }

  private static Set<String> prefixesOf(Collection<Path> sources) {
    Set<String> prefixes = new HashSet<>();
    for (Path source : sources) {
      prefixes.add(hash(source.toString()));
    }
    return prefixes;
  }

  /** The directory may be one that the user keeps other things in. */
  private List<String> ownFiles() {
    List<String> own = new ArrayList<>();
    for (String name : Objects.requireNonNullElse(directory.toFile().list(), new String[0])) {
      if (name.indexOf('-') == HASH_DIGITS && name.startsWith(COLUMNS, 2 * HASH_DIGITS + 1)) {
        own.add(name);
      }
    }
    return own;
  }

  private static void remove(Path file) {
    String name = file.toString();
    String base = name.substring(0, name.lastIndexOf(COLUMNS));
    try {
      if (name.endsWith(DOOMED)) {
        Files.deleteIfExists(Path.of(base + COLUMNS));
      }
      Files.deleteIfExists(file);
    } catch (IOException e) {
      try {
        Files.write(Path.of(base + DOOMED), new byte[0]);
      } catch (IOException unwritable) {
        // Nothing can be removed from this cache, or added to it.
      }
    }
  }

  private Path fileOf(Path source, String identity) {
    return directory.resolve(hash(source.toString()) + "-" + hash(identity) + COLUMNS);
  }

  private static String identity(Path source, Stamp stamp, String options) {
    return source
        + "\0"
        + stamp.size()
        + " "
        + stamp.modified()
        + " "
        + stamp.changed()
        + " "
        + stamp.identity()
        + options;
  }

  /** FNV-1a. A collision costs a rebuild, since each file holds its full identity. */
  private static String hash(String text) {
    long hash = 0xCBF29CE484222325L;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001B3L;
    }
    return HexFormat.of().toHexDigits(hash);
  }
}
