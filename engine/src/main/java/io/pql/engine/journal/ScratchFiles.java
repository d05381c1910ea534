package io.pql.engine.journal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** Files that only their owner can read, and that go when they are closed or the process ends. */
public final class ScratchFiles {
  private ScratchFiles() {}

  /** Opens a new one for reading and writing, and makes the directory if need be. */
  public static FileChannel open(Path directory) throws IOException {
    Files.createDirectories(directory, Disk.ownerOnly(directory, "rwx------"));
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
        Disk.ownerOnly(file, "rw-------"));
  }
}
