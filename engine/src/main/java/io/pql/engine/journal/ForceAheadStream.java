package io.pql.engine.journal;

import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Has a second thread force a large file to disk while it is still being written, so that the force
 * at its end has little left to wait for. Closing waits for that thread, and leaves the file open.
 */
final class ForceAheadStream extends OutputStream {
  private final OutputStream file;
  private final Flushable force;
  private final long stepBytes;
  private long unforced;
  private @Nullable Thread helper;

  /** Must reach the writer: the system reports a failed write to one force only. */
  private volatile @Nullable IOException failure;

  ForceAheadStream(OutputStream file, Flushable force, long stepBytes) {
    this.file = file;
    this.force = force;
    this.stepBytes = stepBytes;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    file.write(bytes, offset, length);
    unforced += length;
    if (unforced >= stepBytes && (helper == null || !helper.isAlive())) {
      throwFailure();
      unforced = 0;
      helper = new Thread(this::force, "pql-force");
      helper.setDaemon(true);
      helper.start();
    }
  }

  private void force() {
    try {
      force.flush();
    } catch (IOException e) {
      failure = e;
    }
  }

  private void throwFailure() throws IOException {
    IOException cause = failure;
    if (cause != null) {
      throw new IOException(cause.getMessage(), cause);
    }
  }

  @Override
  public void close() throws IOException {
    boolean interrupted = false;
    while (helper != null && helper.isAlive()) {
      try {
        helper.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    throwFailure();
  }
}
