package io.pql.jdbc;

import io.pql.engine.format.Formats;
import io.pql.engine.result.LogResult;
import io.pql.engine.session.FileStorage;
import io.pql.engine.session.LogWriter;
import io.pql.grammar.Scope;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** Writes a result as XES documents. */
record ResultExport(PqlResultSet owner, FileStorage storage, ZoneId zone, LogWriter.Counts counts)
    implements XesExport {
  @Override
  public Optional<Totals> written() {
    return Optional.of(
        new Totals(counts.of(Scope.LOG), counts.of(Scope.TRACE), counts.of(Scope.EVENT)));
  }

  private LogWriter writer(Answer answer) {
    return new LogWriter((LogResult) answer.result(), Formats.XES, zone, counts);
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
