package io.pql.jdbc.internal;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.analysis.Labels;
import io.pql.engine.exec.LogExport;
import io.pql.engine.exec.QueryResult;
import io.pql.engine.journal.WholeFile;
import io.pql.engine.xes.XesWriter;
import io.pql.jdbc.XesExport;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a PQL result as XES documents. */
final class ResultExport implements XesExport {
  private final PqlResultSet owner;

  ResultExport(PqlResultSet owner) {
    this.owner = owner;
  }

  private interface Work<T> {
    T run(QueryResult result) throws IOException, SQLException;
  }

  private <T> T run(Work<T> work) throws SQLException {
    Answer answer = owner.answer();
    answer.execution().cancellation().resumeClock();
    try {
      return work.run((QueryResult) answer.result());
    } catch (IOException e) {
      throw ErrorCode.translate(EngineException.io("the export failed", e), answer.statement());
    } catch (RuntimeException | VirtualMachineError e) {
      throw ErrorCode.translate(e, answer.statement());
    } finally {
      answer.execution().cancellation().suspendClock();
    }
  }

  @Override
  public int logCount() throws SQLException {
    return run(result -> result.logNames().size());
  }

  @Override
  public void writeTo(OutputStream out) throws SQLException {
    run(
        result -> {
          checkOneLog(result);
          result.export().writeNext(new XesWriter(out));
          return out;
        });
  }

  private static void checkOneLog(QueryResult result) throws SQLException {
    int count = result.logNames().size();
    if (count != 1) {
      throw ErrorCode.INVALID_ARGUMENT.exception(
          "an XES document holds one log, and the result has "
              + (count == 0
                  ? "none"
                  : count + "; write them to a directory or a .zip file, or add limit l:1"));
    }
  }

  @Override
  public List<Path> writeTo(Path target) throws SQLException {
    PqlConnection connection =
        requireNonNull(owner.getStatement()).getConnection().unwrap(PqlConnection.class);
    return run(
        result -> {
          Labels unique = new Labels();
          List<String> names =
              result.logNames().stream()
                  .map(name -> unique.unique(name.replaceAll("[\\\\/:\\p{Cntrl}]", "_")) + ".xes")
                  .toList();
          boolean toDirectory = Files.isDirectory(target);
          List<Path> files =
              toDirectory ? names.stream().map(target::resolve).toList() : List.of(target);
          String suffix = target.toString().toLowerCase(Locale.ROOT);
          if (!toDirectory && !suffix.endsWith(".zip")) {
            checkOneLog(result);
          }
          for (Path file : files) {
            if (connection.isSourceLog(file)) {
              throw ErrorCode.INVALID_ARGUMENT.exception(
                  file + " is a log of this source, and is never overwritten; choose another name");
            }
          }
          LogExport logs = result.export();
          for (Path file : files) {
            WholeFile.write(
                file,
                out -> {
                  if (!toDirectory && suffix.endsWith(".zip")) {
                    writeZip(logs, names, out);
                  } else {
                    try (OutputStream document =
                        !toDirectory && (suffix.endsWith(".gz") || suffix.endsWith(".xez"))
                            ? new GZIPOutputStream(out)
                            : out) {
                      logs.writeNext(new XesWriter(document));
                    }
                  }
                });
          }
          return files;
        });
  }

  private static void writeZip(LogExport logs, List<String> names, OutputStream out)
      throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      for (String name : names) {
        zip.putNextEntry(new ZipEntry(name));
        logs.writeNext(new XesWriter(zip));
      }
    }
  }
}
