package io.pql.engine;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** Files that only their owner can read, because they hold values of logs. */
public final class PrivateFiles {
  private PrivateFiles() {}

  /** The attributes that create a file with POSIX {@code permissions}, where there are such. */
  public static FileAttribute<?>[] ownerOnly(Path file, String permissions) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }

  /** Opens a new file that goes when it is closed or the process ends. Makes the directory too. */
  public static FileChannel scratch(Path directory) throws IOException {
    Files.createDirectories(directory, ownerOnly(directory, "rwx------"));
    Path file =
        directory.resolve(
            "spill-" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()));
    return FileChannel.open(
        file,
        Set.of(
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE),
        ownerOnly(file, "rw-------"));
  }
}
