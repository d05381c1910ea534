package io.pql.engine.catalog;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What the file system says about a file, enough to notice most changes without reading it.
 *
 * @param changed the inode's change time, which no program can set back; 0 where there is none
 * @param identity the inode number or, where there is none, the creation time
 */
public record Stamp(long size, long modified, long changed, long identity) {
  /** The coarsest clock of a common file system, FAT's, and a margin. */
  private static final long CLOCK_TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(2100);

  /** The stamp of a file that cannot be looked at, such as a broken link. */
  static final Stamp UNREADABLE = new Stamp(-1, 0, 0, 0);

  public static Stamp of(Path file) throws IOException {
    if (file.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      Map<String, Object> unix = Files.readAttributes(file, "unix:size,lastModifiedTime,ctime,ino");
      return new Stamp(
          (Long) requireNonNull(unix.get("size")),
          nanos(unix.get("lastModifiedTime")),
          nanos(unix.get("ctime")),
          (Long) requireNonNull(unix.get("ino")));
    }
    BasicFileAttributes basic = Files.readAttributes(file, BasicFileAttributes.class);
    return new Stamp(basic.size(), nanos(basic.lastModifiedTime()), 0, nanos(basic.creationTime()));
  }

  static Stamp orUnreadable(Path file) {
    try {
      return of(file);
    } catch (IOException e) {
      return UNREADABLE;
    }
  }

  private static long nanos(@Nullable Object time) {
    return ((FileTime) requireNonNull(time)).to(TimeUnit.NANOSECONDS);
  }

  /** Like {@code equals}, whose first use on a record costs a new JVM tens of milliseconds. */
  boolean matches(Stamp other) {
    return size == other.size
        && modified == other.modified
        && changed == other.changed
        && identity == other.identity;
  }

  /** Whether the file is old enough that a write from now on must give it another stamp. */
  boolean isSettled() {
    return TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis())
            - (changed == 0 ? modified : changed)
        > CLOCK_TICK_NANOS;
  }
}
