package io.pql.engine.journal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file so that it appears whole or not at all. */
public final class WholeFile {
  private WholeFile() {}

  /** Writes beside {@code target} and then renames. A device or pipe is written to directly. */
  public static void write(Path target, Disk.Content content) throws IOException {
    boolean exists = Files.exists(target);
    if (exists && !Files.isRegularFile(target)) {
      try (OutputStream out = Files.newOutputStream(target)) {
        content.writeTo(out);
      }
      return;
    }
    Path real = exists ? target.toRealPath() : target.toAbsolutePath();
    if (!Files.isDirectory(requireNonNull(real.getParent()))) {
      throw new NoSuchFileException(String.valueOf(real.getParent()));
    }
    try (Draft draft = new Draft(real)) {
      draft.disk.create(
          draft.file,
          exists ? real : null,
          out -> {
            draft.created.countDown();
            content.writeTo(out);
          });
      draft.disk.rename(draft.file, real);
    }
  }

  /** A temporary file that goes when it is closed, or when a signal ends the JVM before that. */
  private static final class Draft implements Closeable {
    final Disk disk = new Disk();
    final Path file;
    final CountDownLatch created = new CountDownLatch(1);
    private final Thread hook = new Thread(this::abandon, "pql-remove-draft");

    Draft(Path target) {
      file =
          target.resolveSibling(
              ".pql-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
      try {
        Runtime.getRuntime().addShutdownHook(hook);
      } catch (IllegalStateException e) {
        // The caller is a shutdown hook itself, which the JVM waits for.
      }
    }

    private void abandon() {
      try {
        created.await();
        disk.delete(file);
      } catch (InterruptedException | IOException e) {
        // The JVM is ending, and there is nobody left to tell.
      }
    }

    @Override
    public void close() throws IOException {
      created.countDown();
      try {
        disk.delete(file);
      } finally {
        try {
          Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
          // The hook is already running.
        }
      }
    }
  }
}
