package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.cli.format.Amounts;
import io.pql.cli.format.CsvFormat;
import io.pql.cli.format.JsonFormat;
import io.pql.cli.format.ParquetFormat;
import io.pql.cli.format.ScreenTable;
import io.pql.cli.format.TableFormat;
import io.pql.cli.report.Detail;
import io.pql.cli.report.DotFormat;
import io.pql.cli.report.MapSvg;
import io.pql.cli.report.Report;
import io.pql.jdbc.OutputFiles;
import io.pql.jdbc.Overview;
import io.pql.jdbc.XesExport;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;

/** Writes one result to its destination, and says what it wrote. */
final class Output {
  /** Produces something in a stream or a writer. */
  interface Printer<T> {
    void print(T target) throws SQLException, IOException;
  }

  private final Destination to;
  private final OutputFiles files;
  private final Arguments arguments;
  private final Console console;
  private final long started = System.nanoTime();
  private long rowCount;

  /** Is made before the statement runs, so that a bad destination costs no time. */
  Output(Destination to, OutputFiles files, Arguments arguments, Console console)
      throws SQLException {
    this.to = to;
    this.files = files;
    this.arguments = arguments;
    this.console = console;
    if (to.file() != null && files.isSourceLog(to.file())) {
      throw new Misuse(to.file() + " is a log of the source, and is never overwritten");
    } else if (to.format() == Format.PARQUET && screenColumns() > 0) {
      throw new Misuse("Parquet is not for a terminal; name a file for it");
    }
  }

  /** The width of the terminal that this goes to, or 0. */
  int screenColumns() {
    return to.file() == null ? console.columns().getAsInt() : 0;
  }

  void result(ResultSet rows, String statement) throws SQLException, IOException {
    switch (to.format()) {
      case TABLE -> table(rows);
      case CSV -> csv(rows);
      case JSON -> text(writer -> rowCount = JsonFormat.write(rows, writer));
      case PARQUET -> {
        bytes(
            stream ->
                rowCount = ParquetFormat.write(rows, new BufferedOutputStream(stream, 1 << 16)));
        hintAtShape(rows.getMetaData());
      }
      case XES -> {
        log(rows.unwrap(XesExport.class));
        return;
      }
      case HTML, SVG, DOT -> {
        picture(rows.unwrap(Overview.class), statement);
        return;
      }
    }
    wrote(Amounts.count(rowCount, "row"));
  }

  private void table(ResultSet rows) throws SQLException, IOException {
    int columns = screenColumns();
    String advice =
        arguments.isShell()
            ? "For all of it, give .output FILE first."
            : "For all of it, add -o FILE or | less -S.";
    if (columns > 0) {
      text(writer -> ScreenTable.write(rows, columns, started, advice, writer));
    } else {
      text(writer -> rowCount = TableFormat.write(rows, writer));
    }
  }

  private void csv(ResultSet rows) throws SQLException, IOException {
    // What is not for a terminal keeps its control characters.
    CsvFormat csv = new CsvFormat(arguments.defusesFormulas(), screenColumns() == 0);
    text(writer -> rowCount = csv.write(rows, writer));
    if (csv.defused() > 0) {
      console.say(
          "warning: "
              + Amounts.count(csv.defused(), "cell")
              + " that a spreadsheet would run as a formula got a ' in front; --raw-csv leaves that"
              + " out");
    }
    hintAtShape(rows.getMetaData());
  }

  private void hintAtShape(ResultSetMetaData columns) throws SQLException {
    int count = columns.getColumnCount();
    boolean hasEvents = false;
    if (count > 3
        && columns.getColumnLabel(1).equals("scope")
        && columns.getColumnLabel(3).equals("parent_id")) {
      for (int i = 4; i <= count; i++) {
        hasEvents |= columns.getColumnName(i).contains("event:");
      }
    }
    if (hasEvents && rowCount > 0) {
      console.say(
          "note: an event's row does not name its case here; -p shape=flat gives rows that do");
    }
  }

  private void log(XesExport export) throws SQLException, IOException {
    if (to.file() == null) {
      export.writeTo(console.pipe());
      return;
    }
    export.writeTo(to.isDirectory() ? Files.createDirectories(to.file()) : to.file());
    XesExport.Totals totals = export.written().orElseThrow();
    wrote(
        (totals.logs() == 1 ? "" : Amounts.count(totals.logs(), "log") + " with ")
            + Amounts.count(totals.traces(), "trace")
            + " and "
            + Amounts.count(totals.events(), "event"));
  }

  void picture(Overview logs, String statement) throws SQLException, IOException {
    boolean times = arguments.showsTimes();
    if (to.format() == Format.HTML) {
      String choice =
          arguments.filter().isEmpty() || statement.isBlank()
              ? arguments.filter() + statement
              : arguments.filter() + "; then " + statement;
      text(writer -> new Report(arguments.detail(), times).write(logs.logs(), choice, writer));
      wrote("a report on " + Amounts.count(logs.caseCount(), "case"));
      return;
    }
    Detail detail = new Detail(logs.map(times));
    int paths =
        arguments.detail().isEmpty() && to.format() == Format.SVG
            ? detail.readable()
            : detail.pathsFor(arguments.detail().orElse(100));
    if (times && logs.period().isEmpty()) {
      console.say(
          "warning: there are no timestamps, so the map has no times; a statement in PQL must"
              + " select e:timestamp");
    }
    if (to.format() == Format.DOT) {
      text(writer -> DotFormat.write(detail.with(paths), times, writer));
      if (paths > DotFormat.MOST_DRAWABLE_PATHS) {
        console.say(
            "warning: a map of "
                + Amounts.count(paths, "path")
                + " is too large to draw; try a smaller --detail, or --format svg or html");
      }
    } else if (paths > MapSvg.MOST_PATHS) {
      throw new Misuse(
          "a map of "
              + Amounts.count(paths, "path")
              + " is too large to draw; choose a smaller --detail");
    } else {
      text(writer -> MapSvg.write(detail.with(paths), times, detail.describe(paths), writer));
    }
    wrote("a map (" + detail.describe(paths) + ")");
  }

  private void wrote(String what) {
    if (to.file() != null) {
      console.say("wrote " + what + " to " + to.file());
    }
  }

  void text(Printer<Writer> printer) throws SQLException, IOException {
    bytes(
        stream -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
          printer.print(writer);
          writer.flush();
        });
  }

  private void bytes(Printer<OutputStream> printer) throws SQLException, IOException {
    if (to.file() == null) {
      printer.print(console.pipe());
    } else {
      files.write(to.file(), printer::print);
    }
  }
}
