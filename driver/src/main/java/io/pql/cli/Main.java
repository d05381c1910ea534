package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.sql.SQLException;

/** Runs one statement and prints or writes its result, or starts the shell. */
public final class Main {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int USAGE = 2;
  static final int BAD_STATEMENT = 3;
  static final int BAD_SOURCE = 4;

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(Utf8Arguments.of(args), Console.ofProcess()));
  }

  /** Returns the exit code. */
  static int run(String[] args, Console console) {
    try {
      Arguments arguments = new Arguments(args);
      return arguments.printHelp(
              new PrintWriter(new OutputStreamWriter(console.out(), UTF_8), true))
          ? OK
          : run(arguments, console);
    } catch (Misuse e) {
      console.fail(e);
      console.say("Try 'pql --help'.");
      return USAGE;
    } catch (SQLException | IOException e) {
      if (Console.isClosedPipe(e)) {
        return OK;
      }
      console.fail(e);
      return exitCode(e);
    }
  }

  private static int run(Arguments arguments, Console console) throws SQLException, IOException {
    Destination destination = arguments.destination();
    String text = arguments.statement(console.in());
    try (Runner runner =
        new Runner(
            arguments,
            destination.format().isPicture(),
            text != null || arguments.isShell(),
            console)) {
      if (arguments.isShell()) {
        return new Shell(runner, destination, console).run();
      }
      runner.run(text, destination);
      return OK;
    }
  }

  static int exitCode(Exception failure) {
    String state = failure instanceof SQLException sql ? String.valueOf(sql.getSQLState()) : "";
    if (state.startsWith("42") || state.startsWith("07")) {
      return BAD_STATEMENT;
    }
    return state.equals("08001") || state.equals("22000")
        ? BAD_SOURCE
        : state.equals("22023") || failure instanceof Misuse ? USAGE : FAILED;
  }
}
