package io.pql.jdbc;

import io.pql.engine.format.Formats;
import io.pql.engine.result.LogResult;
import io.pql.engine.session.FileStorage;
import io.pql.engine.session.LogWriter;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.List;

/** Writes a result as XES documents. */
record ResultExport(PqlResultSet owner, FileStorage storage, ZoneId zone) implements XesExport {
  private LogWriter writer(Answer answer) {
    return new LogWriter((LogResult) answer.result(), Formats.XES, zone);
  }

  @Override
  public int logCount() throws SQLException {
    Answer answer = owner.answer();
    return answer.pass(() -> ((LogResult) answer.result()).logNames().size());
  }

  @Override
  public void writeTo(OutputStream out) throws SQLException {
    Answer answer = owner.answer();
    answer.pass(
        () -> {
          writer(answer).writeTo(out);
          return out;
        });
  }

  @Override
  public List<Path> writeTo(Path target) throws SQLException {
    Answer answer = owner.answer();
    return answer.pass(
        () ->
            writer(answer).writeTo(target, file -> storage.checkOutput(file, answer.execution())));
  }
}
