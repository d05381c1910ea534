package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.cli.format.Text;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLWarning;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The standard streams of the process.
 *
 * @param columns gives the width of the terminal that the output is, or 0 if it is none
 * @param isErrTerminal whether a progress bar can be drawn
 */
record Console(
    InputStream in, OutputStream out, PrintWriter err, IntSupplier columns, boolean isErrTerminal) {
  private static final int USUAL_COLUMNS = 80;

  static Console ofProcess() {
    // Not System.out, which hides a closed pipe and encodes by locale.
    return new Console(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new PrintWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8), true),
        () -> StandardStream.OUT.isTerminal() ? terminalColumns() : 0,
        StandardStream.ERR.isTerminal());
  }

  private static int terminalColumns() {
    String size;
    try {
      Process stty = new ProcessBuilder("stty", "size").redirectInput(new File("/dev/tty")).start();
      size =
          new String(stty.getInputStream().readAllBytes(), UTF_8).strip().replaceFirst(".* ", "");
    } catch (IOException e) {
      size = "";
    }
    String columns =
        size.matches("[1-9]\\d{1,3}") ? size : Objects.toString(System.getenv("COLUMNS"), "");
    return columns.matches("[1-9]\\d{1,3}") ? Integer.parseInt(columns) : USUAL_COLUMNS;
  }

  /** Tells the user something that is no part of the output. */
  void say(String message) {
    err.println(Text.forTerminal(message, false));
  }

  void warn(@Nullable SQLWarning first) {
    for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
      say("warning: " + warning.getMessage());
    }
  }

  void fail(Exception e) {
    String message =
        e instanceof NoSuchFileException
            ? e.getMessage() + " does not exist"
            : (e instanceof AccessDeniedException ? "permission denied for " : "") + e.getMessage();
    err.println("pql: " + Text.forTerminal(message, true));
  }

  /** Standard output, which throws {@link ClosedPipe} once its reader is gone. */
  OutputStream pipe() {
    return new FilterOutputStream(out) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
          out.write(bytes, offset, length);
        } catch (IOException e) {
          // The message is the only sign of EPIPE, and is translated; a file that fails is no pipe.
          boolean pipe =
              String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")
                  || StandardStream.OUT.isPipe();
          throw pipe ? new ClosedPipe(e) : e;
        }
      }
    };
  }

  static boolean isClosedPipe(@Nullable Throwable e) {
    return e != null && (e instanceof ClosedPipe || isClosedPipe(e.getCause()));
  }

  /** Whoever reads the output, such as {@code head}, has seen enough. */
  private static final class ClosedPipe extends IOException {
    private static final long serialVersionUID = 1;

    ClosedPipe(IOException cause) {
      super(cause);
    }
  }
}
