package io.pql.engine.session;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.catalog.Source;
import io.pql.engine.edit.RowSelector;
import io.pql.engine.edit.Transaction;
import io.pql.engine.journal.Disk;
import io.pql.engine.store.LogSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;

/** A directory of logs, or one file, with one connection's transaction on it. */
public final class FileStorage implements Storage {
  private final Source source;
  private final Transaction transaction;
  private final boolean alwaysReadOnly;

  /** Held to change the transaction. Plain queries take no lock, so they run side by side. */
  private final ReentrantLock lock = new ReentrantLock();

  private volatile boolean autoCommit = true;
  private volatile boolean repeatableRead;

  /** Checks that the path exists, and reads nothing. */
  public FileStorage(Path path, Source.Options options, boolean readOnly) throws IOException {
    source = new Source(path, options);
    source.setReadOnly(readOnly);
    transaction = new Transaction(source, new Disk());
    alwaysReadOnly = readOnly;
  }

  @Override
  public <T> T read(Execution execution, Function<LogSet, T> work) {
    if (autoCommit || !repeatableRead) {
      return transaction.read(execution, work);
    }
    return locked(execution, () -> transaction.readRepeatably(execution, work));
  }

  @Override
  public long delete(RowSelector selector, Execution execution) {
    return locked(
        execution,
        () ->
            autoCommit
                ? transaction.deleteAndCommit(selector, execution)
                : transaction.delete(selector, execution));
  }

  public void commit(Execution execution) {
    lockedUninterruptibly(() -> transaction.commit(execution));
  }

  public void rollback() {
    lockedUninterruptibly(transaction::rollback);
  }

  /** Rolls back and lets go of the logs. Waits for a delete or commit that is under way. */
  public void close() {
    rollback();
    source.release();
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

  public boolean isAutoCommit() {
    return autoCommit;
  }

  /** Switching auto-commit on commits, as JDBC has it. */
  public void setAutoCommit(boolean on, Execution execution) {
    lockedUninterruptibly(
        () -> {
          if (on && !autoCommit) {
            transaction.commit(execution);
          }
          autoCommit = on;
        });
  }

  public boolean isRepeatableRead() {
    return repeatableRead;
  }

  public void setRepeatableRead(boolean on) {
    repeatableRead = on;
  }

  @Override
  public boolean isReadOnly() {
    return source.isReadOnly();
  }

  /** Cannot lift what the storage was opened with: pools and tools ask as a matter of routine. */
  public void setReadOnly(boolean on) {
    source.setReadOnly(on || alwaysReadOnly);
  }

  /** From 0 to 1, or empty while no log is being loaded. */
  public OptionalDouble loadProgress() {
    return source.progress().fraction();
  }

  /** Whether a file is one of these logs, under any name. */
  public boolean holds(Path file, Execution execution) {
    return source.holds(file, execution);
  }

  /** Fails if a file that is about to be written is one of these logs. */
  public void checkOutput(Path file, Execution execution) {
    if (holds(file, execution)) {
      throw new EngineException(
          EngineException.Kind.BAD_ARGUMENT,
          file + " is a log of this source, and is never overwritten; choose another name");
    }
  }
}
