package io.pql.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What the process's standard streams are connected to. Java itself cannot tell. */
enum StandardStream {
  IN(0),
  OUT(1),
  ERR(2);

  private final int descriptor;

  StandardStream(int descriptor) {
    this.descriptor = descriptor;
  }

  boolean isTerminal() {
    String target = target();
    return target == null
        ? hasConsole()
        : target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
  }

  @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 always have one, so there it says nothing.
  private static boolean hasConsole() {
    int java = Runtime.version().feature();
    return (java < 22 || java > 24) && System.console() != null;
  }

  boolean isPipe() {
    String target = target();
    return target != null && target.startsWith("pipe:");
  }

  /** Null on systems without /proc. */
  private @Nullable String target() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
    } catch (IOException | UnsupportedOperationException e) {
      return null;
    }
  }
}
