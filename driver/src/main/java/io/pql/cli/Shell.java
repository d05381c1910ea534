package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.cli.format.TableFormat;
import io.pql.jdbc.Overview;
import io.pql.jdbc.Syntax;
import java.io.IOException;
import java.io.StringWriter;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Runs statement after statement, from a terminal or from a script. No error ends it. */
final class Shell {
  static final List<String> COMMANDS =
      List.of(".tables", ".describe", ".summary", ".output", ".help", ".quit");

  private static final String HELP =
      """
      A statement in any language may take several lines, and ends with a semicolon.
      Tab completes, Ctrl-C stops a statement, and Ctrl-D leaves.

      .tables           List the tables of SQL
      .describe         List the attributes, as PQL and SQL write them
      .describe TABLE   List the columns of a table
      .summary          Summarise the logs
      .output FILE      Write the next result to a file, in the format that its name tells
      .help, .quit
      """;

  private final Runner runner;
  private final Destination usual;
  private final Console console;
  private final Syntax syntax;
  private Destination next;
  private int exitCode = Main.OK;
  private boolean isOver;

  Shell(Runner runner, Destination usual, Console console) throws SQLException {
    this.runner = runner;
    this.usual = usual;
    this.console = console;
    syntax = runner.connection().unwrap(Syntax.class);
    next = usual;
  }

  /** Returns the exit code: for a script, that of its first failure. */
  int run() throws IOException {
    if (StandardStream.IN.isTerminal() && console.columns().getAsInt() > 0) {
      console.say("End a statement with a semicolon. .help tells more.");
      try (Prompt prompt =
          new Prompt(this::isComplete, new Words(runner.connection()), this::cancel)) {
        for (String input = prompt.read(); input != null; input = isOver ? null : prompt.read()) {
          runAll(input);
        }
      }
      return Main.OK;
    }
    runAll(StatementInput.read(console.in()));
    return exitCode;
  }

  private void cancel() {
    try {
      runner.cancel();
    } catch (SQLException e) {
      console.fail(e);
    }
  }

  /** Where the first command or statement of a text ends, or -1 if it does not. */
  private int endOfFirst(String text) {
    for (int start = 0, end; start < text.length(); start = end) {
      end = text.indexOf('\n', start) < 0 ? text.length() : text.indexOf('\n', start) + 1;
      if (!syntax.isBlank(text.substring(0, end))) {
        return text.substring(start, end).strip().startsWith(".")
            ? end
            : syntax.endOfStatement(text);
      }
    }
    return -1;
  }

  private boolean isComplete(String input) {
    String rest = input;
    for (int end = endOfFirst(rest); end >= 0; end = endOfFirst(rest)) {
      rest = rest.substring(end);
    }
    return syntax.isBlank(rest);
  }

  /** The last statement needs no semicolon. */
  private void runAll(String script) {
    for (String rest = script; !isOver && !syntax.isBlank(rest); ) {
      int end = endOfFirst(rest) < 0 ? rest.length() : endOfFirst(rest);
      try {
        runOne(rest.substring(0, end).strip());
      } catch (SQLException | IOException | Misuse e) {
        isOver = Console.isClosedPipe(e);
        if (!isOver) {
          console.fail(e);
          exitCode = exitCode == Main.OK ? Main.exitCode(e) : exitCode;
        }
      }
      rest = rest.substring(end);
    }
  }

  private void runOne(String text) throws SQLException, IOException {
    int lastLine = text.lastIndexOf('\n') + 1;
    String command = text.substring(lastLine).strip();
    if (command.startsWith(".") && syntax.isBlank(text.substring(0, lastLine))) {
      String[] words = command.replaceFirst("\\s*;$", "").split("\\s+", 2);
      command(words[0], words.length > 1 ? words[1] : "");
    } else if (!syntax.isBlank(text.replaceFirst(";$", ""))) {
      // A stray semicolon is no statement, although the empty one would be PQL for everything.
      runner.run(text, next);
      next = usual;
    }
  }

  private void command(String name, String argument) throws SQLException, IOException {
    switch (name) {
      case ".tables" ->
          print(
              List.of("table", "contents"),
              listed(
                  metadata().getTables(null, pattern(runner.connection().getSchema()), null, null),
                  "TABLE_NAME",
                  "REMARKS"));
      case ".describe" -> describe(argument);
      case ".summary" -> {
        runner.run(null, next.file() == null ? Destination.of(null, null) : next);
        next = usual;
      }
      case ".output" ->
          next =
              argument.isEmpty()
                  ? usual
                  : Destination.of(null, argument.replaceFirst("^(['\"])(.*)\\1$", "$2"));
      case ".help" -> console.pipe().write(HELP.getBytes(UTF_8));
      case ".quit", ".exit" -> isOver = true;
      default ->
          throw new Misuse(
              "there is no command " + name + "; there are " + String.join(", ", COMMANDS));
    }
  }

  private DatabaseMetaData metadata() throws SQLException {
    return runner.connection().getMetaData();
  }

  private static String pattern(String name) {
    return name.replaceAll("[\\\\_%]", "\\\\$0");
  }

  private void describe(String table) throws SQLException, IOException {
    if (table.isEmpty()) {
      print(
          List.of("scope", "in PQL", "in SQL", "type"),
          runner.connection().unwrap(Overview.class).attributes().stream()
              .map(
                  attribute ->
                      List.of(
                          attribute.scope(),
                          attribute.spelling(),
                          Words.quoted(attribute.key()),
                          attribute.type()))
              .toList());
      return;
    }
    int dot = table.lastIndexOf('.');
    String schema =
        dot < 0 ? runner.connection().getSchema() : table.substring(0, dot).replace("\"", "");
    List<List<String>> columns =
        listed(
            metadata()
                .getColumns(
                    null,
                    pattern(schema),
                    pattern(table.substring(dot + 1).toLowerCase(Locale.ROOT)),
                    null),
            "COLUMN_NAME",
            "TYPE_NAME");
    if (columns.isEmpty()) {
      throw new Misuse("there is no table " + table + "; .tables lists them");
    }
    print(List.of("column", "type"), columns);
  }

  static List<List<String>> listed(ResultSet rows, String first, String second)
      throws SQLException {
    try (rows) {
      List<List<String>> listed = new ArrayList<>();
      while (rows.next()) {
        listed.add(List.of(rows.getString(first), rows.getString(second)));
      }
      return listed;
    }
  }

  private void print(List<String> header, List<List<String>> rows) throws IOException {
    StringWriter table = new StringWriter();
    TableFormat.write(header, column -> false, rows, table);
    console.pipe().write(table.toString().getBytes(UTF_8));
  }
}
