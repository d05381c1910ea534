package io.pql.jdbc.internal;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.catalog.Snapshot;
import io.pql.engine.catalog.Source;
import io.pql.engine.edit.Transaction;
import io.pql.engine.exec.QueryResult;
import io.pql.engine.journal.Disk;
import io.pql.engine.match.MatchResult;
import io.pql.engine.match.Ontology;
import io.pql.engine.result.Result;
import io.pql.engine.store.Dataset;
import io.pql.engine.tables.Schemas;
import io.pql.grammar.MatchBlock;
import io.pql.grammar.Query;
import io.pql.grammar.TreeStatement;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a connection does, apart from the rituals of JDBC: it runs statements in a transaction. */
final class Session {
  private final Settings settings;
  private final Source source;
  private final Transaction transaction;

  /** Held to change the transaction. Plain queries take no lock, so they run side by side. */
  private final ReentrantLock lock = new ReentrantLock();

  private volatile boolean autoCommit = true;
  private volatile boolean repeatableRead;
  private volatile String schema = Schemas.ALL_LOGS;

  Session(Settings settings) throws SQLException {
    this.settings = settings;
    try {
      source = new Source(settings.path, settings.options);
    } catch (IOException e) {
      throw ErrorCode.CANNOT_CONNECT.exception(
          "cannot connect to "
              + settings.path
              + ": "
              + (e instanceof NoSuchFileException
                  ? "the path does not exist; the URL must name a directory of XES logs, or one log"
                  : EngineException.reason(e)),
          e);
    }
    source.setReadOnly(settings.readOnly);
    transaction = new Transaction(source, new Disk());
  }

  Source source() {
    return source;
  }

  /** Starts a run of {@code command}, or of work that is no statement if that is null. */
  Execution start(
      @Nullable Command command, List<@Nullable Object> parameters, Cancellation cancellation) {
    return Execution.start(
        parameters,
        command instanceof Command.Sql && settings.zone == null
            ? ZoneId.systemDefault()
            : pqlZone(),
        cancellation);
  }

  private ZoneId pqlZone() {
    return settings.zone == null ? ZoneOffset.UTC : settings.zone;
  }

  Result query(Command command, Execution execution) {
    if (command instanceof Command.Tree tree) {
      return read(execution, snapshot -> answer(tree.statement(), snapshot, execution));
    }
    return read(
        execution,
        snapshot ->
            ((Command.Sql) command)
                .query()
                .run(
                    new Schemas(snapshot, execution),
                    schema,
                    execution,
                    (embedded, parameters) ->
                        answer(embedded, snapshot, execution.part(parameters, pqlZone()))));
  }

  <T> T read(Execution execution, Function<Snapshot, T> work) {
    if (autoCommit || !repeatableRead) {
      return transaction.read(execution, work);
    }
    return locked(execution, () -> transaction.readRepeatably(execution, work));
  }

  private Result answer(TreeStatement statement, Snapshot snapshot, Execution execution) {
    Dataset data = new Dataset(Snapshot.logsOf(snapshot.openAll()));
    if (statement instanceof MatchBlock block) {
      return new MatchResult(
          block,
          data,
          settings.ontology == null ? Ontology.NONE : Ontology.read(settings.ontology),
          settings.shape,
          execution);
    }
    return new QueryResult((Query) statement, data, settings.shape, execution);
  }

  /**
   * Refuses a delete that this connection must not run. {@code blind} callers cannot tell it is
   * one.
   */
  void checkDelete(Query delete, boolean blind) throws SQLException {
    if (source.isReadOnly()) {
      throw ErrorCode.READ_ONLY.exception("the connection is read-only; nothing was deleted");
    }
    if (blind
        && settings.safeDelete
        && delete.where() == null
        // A limit of a lower scope, as in "delete trace limit e:1", spares nothing.
        && delete.limits().stream()
            .allMatch(limit -> limit.scope().isBelow(requireNonNull(delete.delete())))) {
      throw ErrorCode.MEANING.exception(
          "this delete has neither where nor limit, and was not run: some tools end a statement at"
              + " a blank line. To delete every "
              + delete.delete()
              + ", add 'where true' or set safeDelete=false");
    }
  }

  long delete(Query delete, Execution execution) {
    return locked(
        execution,
        () ->
            autoCommit
                ? transaction.deleteAndCommit(delete, execution)
                : transaction.delete(delete, execution));
  }

  void commit(Execution execution) {
    lockedUninterruptibly(() -> transaction.commit(execution));
  }

  void rollback() {
    lockedUninterruptibly(transaction::rollback);
  }

  /** For ending a transaction, which no statement's cancellation or timeout applies to. */
  private void lockedUninterruptibly(Runnable work) {
    lock.lock();
    try {
      work.run();
    } finally {
      lock.unlock();
    }
  }

  private <T> T locked(Execution execution, Supplier<T> work) {
    while (!lock.tryLock()) {
      execution.cancellation().pause(1);
    }
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  boolean isAutoCommit() {
    return autoCommit;
  }

  /** Switching auto-commit on commits, as JDBC has it. */
  void setAutoCommit(boolean on, Execution execution) {
    lockedUninterruptibly(
        () -> {
          if (on && !autoCommit) {
            transaction.commit(execution);
          }
          autoCommit = on;
        });
  }

  boolean isRepeatableRead() {
    return repeatableRead;
  }

  void setRepeatableRead(boolean on) {
    repeatableRead = on;
  }

  /** The property outranks the call, which pools and tools make as a matter of routine. */
  void setReadOnly(boolean on) {
    source.setReadOnly(on || settings.readOnly);
  }

  String schema() {
    return schema;
  }

  void setSchema(String name) {
    schema = name;
  }
}
