package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.Parser;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.jline.terminal.impl.exec.ExecTerminalProvider;
import org.jline.terminal.spi.SystemStream;
import org.jspecify.annotations.Nullable;

/** Reads from a terminal through JLine, with editing, history and completion. */
final class Prompt implements Closeable {
  private static final Pattern LAST_WORD =
      Pattern.compile("(\\[[^\\]\n]*|\"[^\"\n]*|^\\s*\\.\\w*|[\\p{L}\\p{N}_:$]*)\\z");

  private final Terminal terminal;
  private final LineReader reader;

  /** {@code interrupt} is run on Ctrl-C, unless that only drops a line being typed. */
  Prompt(Predicate<String> isComplete, Words words, Runnable interrupt) throws IOException {
    terminal = open();
    terminal.handle(Terminal.Signal.INT, signal -> interrupt.run());
    reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(
                (line, cursor, context) -> {
                  if (context == Parser.ParseContext.ACCEPT_LINE && !isComplete.test(line)) {
                    throw new EOFError(-1, -1, "no semicolon yet");
                  }
                  return Line.of(line, cursor);
                })
            .completer(
                (unused, line, candidates) ->
                    words.all().stream()
                        .filter(word -> word.startsWith(line.word()))
                        .forEach(word -> candidates.add(new Candidate(word))))
            .variable(LineReader.HISTORY_FILE, historyFile())
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "...> ")
            // Or ! and backslashes would mean what they do in bash.
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .build();
  }

  /**
   * Through stty. JLine's native library is bound to its own package, where it would clash with the
   * JLine of a tool that loads this jar as a driver.
   */
  private static Terminal open() throws IOException {
    if (File.separatorChar == '\\') {
      return new DumbTerminal(
          "pql", Terminal.TYPE_DUMB, System.in, System.out, Charset.defaultCharset());
    }
    return new ExecTerminalProvider()
        .sysTerminal(
            "pql",
            Objects.toString(System.getenv("TERM"), Terminal.TYPE_DUMB),
            false,
            UTF_8,
            UTF_8,
            UTF_8,
            true,
            Terminal.SignalHandler.SIG_DFL,
            false,
            SystemStream.Output);
  }

  /** Statements quote values of logs, so only the user may read it. Null if it cannot be kept. */
  private static @Nullable Path historyFile() {
    Path file =
        Path.of(
            Objects.toString(System.getenv("HOME"), System.getProperty("user.home")),
            ".pql_history");
    try {
      return Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } catch (FileAlreadyExistsException | UnsupportedOperationException e) {
      return file;
    } catch (IOException e) {
      return null;
    }
  }

  /** Whole statements and commands; null at the end of the input. */
  @Nullable String read() {
    try {
      return reader.readLine("pql> ");
    } catch (UserInterruptException e) {
      return "";
    } catch (EndOfFileException e) {
      return null;
    }
  }

  @Override
  public void close() throws IOException {
    terminal.close();
  }

  /** The input, and the word before the cursor. An open bracket or quote starts one. */
  private record Line(String line, int cursor, String word) implements CompletingParsedLine {
    static Line of(String line, int cursor) {
      int at = Math.min(cursor, line.length());
      String before = line.substring(0, at);
      boolean isQuoted = before.chars().filter(c -> c == '"').count() % 2 == 1;
      Matcher word =
          LAST_WORD.matcher(
              isQuoted ? before.substring(before.lastIndexOf('"')) : before.replace('"', ' '));
      return new Line(line, at, word.find() ? word.group().stripLeading() : "");
    }

    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return word.length();
    }

    @Override
    public int rawWordLength() {
      return word.length();
    }
  }
}
