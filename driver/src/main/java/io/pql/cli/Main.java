package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pql.jdbc.DeleteReport;
import io.pql.jdbc.LoadMonitor;
import io.pql.jdbc.OutputFiles;
import io.pql.jdbc.PqlDriver;
import io.pql.jdbc.ProcessMap;
import io.pql.jdbc.XesExport;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Runs one statement and prints or writes its result. */
public final class Main {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int USAGE = 2;
  static final int BAD_STATEMENT = 3;
  static final int BAD_SOURCE = 4;

  private final Arguments arguments;
  private final InputStream in;
  private final OutputStream out;
  private final PrintWriter err;
  private final boolean terminal;

  private Main(
      Arguments arguments, InputStream in, OutputStream out, PrintWriter err, boolean terminal) {
    this.arguments = arguments;
    this.in = in;
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  public static void main(String[] args) {
    // Not System.out, which hides a closed pipe and encodes by locale.
    System.exit(
        run(
            Utf8Arguments.of(args),
            System.in,
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            StandardStream.ERR.isTerminal()));
  }

  /** Returns the exit code. {@code terminal} tells whether {@code stderr} is one. */
  static int run(
      String[] args, InputStream in, OutputStream stdout, OutputStream stderr, boolean terminal) {
    PrintWriter err = new PrintWriter(new OutputStreamWriter(stderr, UTF_8), true);
    try {
      Arguments arguments = new Arguments(args);
      if (!arguments.printHelp(new PrintWriter(new OutputStreamWriter(stdout, UTF_8), true))) {
        new Main(arguments, in, stdout, err, terminal).run();
      }
      return OK;
    } catch (CommandLine.ParameterException e) {
      err.println(
          "pql: " + Text.forTerminal(String.valueOf(e.getMessage()), true) + "\nTry 'pql --help'.");
      return USAGE;
    } catch (SQLException | IOException e) {
      if (isClosedPipe(e)) {
        return OK;
      }
      err.println(
          "pql: "
              + Text.forTerminal(
                  e instanceof NoSuchFileException
                      ? e.getMessage() + " does not exist"
                      : (e instanceof AccessDeniedException ? "permission denied for " : "")
                          + e.getMessage(),
                  true));
      return e instanceof SQLException sql ? exitCode(String.valueOf(sql.getSQLState())) : FAILED;
    }
  }

  private static boolean isClosedPipe(@Nullable Throwable e) {
    return e != null && (e instanceof ClosedPipe || isClosedPipe(e.getCause()));
  }

  private static int exitCode(String state) {
    if (state.startsWith("42") || state.startsWith("07")) {
      return BAD_STATEMENT;
    }
    return state.equals("08001") || state.equals("22000")
        ? BAD_SOURCE
        : state.equals("22023") ? USAGE : FAILED;
  }

  private void run() throws SQLException, IOException {
    String text = arguments.statement(in);
    try (Connection connection = new PqlDriver().connect(arguments.url(), arguments.properties());
        Statement statement = requireNonNull(connection).createStatement()) {
      warn(connection.getWarnings());
      Path output = arguments.output();
      OutputFiles files = connection.unwrap(OutputFiles.class);
      if (output != null && files.isSourceLog(output)) {
        throw arguments.misuse(output + " is a log of the source, and is never overwritten");
      }
      if (text == null) {
        execute(statement, "limit l:0");
        ResultSetMetaData everything = statement.getResultSet().getMetaData();
        write(files, writer -> Summary.print(connection, everything, writer));
        Summary.advice(connection).ifPresent(advice -> err.println("note: " + advice));
      } else if (execute(statement, text)) {
        print(statement.getResultSet(), files);
      } else {
        long count = statement.getLargeUpdateCount();
        String scope = statement.unwrap(DeleteReport.class).deletedScope().orElseThrow();
        toStandardOutput(
            stream ->
                stream.write(
                    ("deleted " + count + " " + scope + (count == 1 ? "\n" : "s\n"))
                        .getBytes(UTF_8)));
      }
    }
  }

  private boolean execute(Statement statement, String text) throws SQLException {
    ProgressBar bar =
        terminal ? new ProgressBar(statement.getConnection().unwrap(LoadMonitor.class), err) : null;
    try {
      return statement.execute(text);
    } finally {
      if (bar != null) {
        bar.stop();
      }
      warn(statement.getWarnings());
    }
  }

  private void warn(@Nullable SQLWarning first) {
    for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
      err.println("warning: " + Text.forTerminal(String.valueOf(warning.getMessage()), false));
    }
  }

  private void print(ResultSet rows, OutputFiles files) throws SQLException, IOException {
    Path output = arguments.output();
    // What is not for a terminal keeps its control characters, where the format can hold them.
    boolean raw = output != null || !StandardStream.OUT.isTerminal();
    switch (arguments.format()) {
      case TABLE -> write(files, writer -> TableFormat.write(rows, writer));
      case CSV ->
          write(
              files, writer -> new CsvFormat(arguments.defusesFormulas(), raw).write(rows, writer));
      case JSON -> write(files, writer -> JsonFormat.write(rows, writer));
      case DOT -> {
        ProcessMap map = rows.unwrap(ProcessMap.class);
        write(files, writer -> DotFormat.write(map, writer));
      }
      case XES -> {
        XesExport export = rows.unwrap(XesExport.class);
        if (output == null) {
          toStandardOutput(export::writeTo);
        } else {
          export.writeTo(arguments.outputIsDirectory() ? Files.createDirectories(output) : output);
        }
      }
    }
  }

  private interface Printer<T> {
    void print(T target) throws SQLException, IOException;
  }

  private void write(OutputFiles files, Printer<Writer> printer) throws SQLException, IOException {
    Printer<OutputStream> encoding =
        stream -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
          printer.print(writer);
          writer.flush();
        };
    Path output = arguments.output();
    if (output == null) {
      toStandardOutput(encoding);
    } else {
      files.write(output, encoding::print);
    }
  }

  private void toStandardOutput(Printer<OutputStream> printer) throws SQLException, IOException {
    printer.print(
        new FilterOutputStream(out) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
              out.write(bytes, offset, length);
            } catch (IOException e) {
              // The message is the only sign of EPIPE, and is translated; a file that fails is no
              // pipe.
              boolean pipe =
                  String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")
                      || StandardStream.OUT.isPipe();
              throw pipe ? new ClosedPipe(e) : e;
            }
          }
        });
  }

  /** Whoever reads the output, such as {@code head}, has seen enough. */
  private static final class ClosedPipe extends IOException {
    private static final long serialVersionUID = 1;

    ClosedPipe(IOException cause) {
      super(cause);
    }
  }
}
