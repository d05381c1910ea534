package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.Threads;
import io.pql.engine.store.Fragment;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Reads the traces of a large document on several threads. It cuts the bytes after what looks like
 * the end of a trace, and reads each piece as a log of its own. A piece that starts between traces
 * and reads well must also end between traces, so the guess proves itself. From the first piece
 * that does not, or that holds anything but traces, the bytes go back to the one reader that knows
 * the whole document. That is also the one to report any fault.
 */
final class Pieces {
  private static final int PIECE_BYTES = (1 << 19) - 64;
  private static final byte[] END_OF_TRACE = "</trace>".getBytes(UTF_8);
  private static final byte[] START = "<log>".getBytes(UTF_8);
  private static final byte[] END = "</log>".getBytes(UTF_8);

  /**
   * A buffer and its reader, which serve for piece after piece and so learn the log's spellings
   * once.
   */
  final class Piece implements Callable<Long> {
    final Fragment traces = new Fragment();
    final Oddities oddities = new Oddities();

    /** How many lines it ends. */
    long lines;

    /**
     * The piece is from {@code START.length} up to {@code end}, with room for the tags around it.
     */
    private final byte[] bytes = Arrays.copyOf(START, START.length + PIECE_BYTES + END.length);

    private int end;
    private @Nullable XesReader reader;
    private FutureTask<Long> reading = new FutureTask<>(this);

    @Override
    public Long call() throws IOException {
      if (reader == null) {
        reader = XesReader.ofPieces(traces, oddities, cancellation);
      }
      traces.clear();
      oddities.clear();
      System.arraycopy(END, 0, bytes, end, END.length);
      return reader.readPiece(new ByteArrayInputStream(bytes, 0, end + END.length));
    }
  }

  private final InputStream in;
  private final Threads threads;
  private final Cancellation cancellation;
  private final Deque<Piece> pending = new ArrayDeque<>();
  private final Deque<Piece> spare = new ArrayDeque<>();

  /** What has been read after the last piece. */
  private byte[] tail = {};

  private boolean isCutOff;

  /** {@code in} stands right after a trace. */
  Pieces(InputStream in, Threads threads, Cancellation cancellation) {
    this.in = in;
    this.threads = threads;
    this.cancellation = cancellation;
  }

  /**
   * The next piece, read and valid until the next call; or null if all that is left is the {@link
   * #rest}.
   */
  @Nullable Piece next() throws IOException {
    long affordable = Runtime.getRuntime().maxMemory() / (32L * PIECE_BYTES);
    while (!isCutOff && pending.size() < Math.max(2, Math.min(affordable, 2L * threads.count()))) {
      cut();
    }
    Piece first = pending.peekFirst();
    if (first == null) {
      return null;
    }
    // Running one that a helper has begun does nothing.
    for (Iterator<Piece> next = pending.iterator(); next.hasNext() && !first.reading.isDone(); ) {
      next.next().reading.run();
    }
    try {
      first.lines = first.reading.get();
      spare.add(pending.removeFirst());
      return first;
    } catch (ExecutionException e) {
      return null;
    } catch (InterruptedException e) {
      throw Cancellation.interrupted(e);
    }
  }

  private void cut() throws IOException {
    cancellation.check();
    Piece piece = spare.isEmpty() ? new Piece() : spare.remove();
    byte[] bytes = piece.bytes;
    System.arraycopy(tail, 0, bytes, START.length, tail.length);
    int filled = START.length + tail.length;
    filled += in.readNBytes(bytes, filled, PIECE_BYTES - tail.length);
    int end = filled;
    while (end >= START.length + END_OF_TRACE.length
        && !(bytes[end - 2] == 'e'
            && Arrays.equals(
                bytes, end - END_OF_TRACE.length, end, END_OF_TRACE, 0, END_OF_TRACE.length))) {
      end--;
    }
    isCutOff = end < START.length + END_OF_TRACE.length;
    tail = Arrays.copyOfRange(bytes, isCutOff ? START.length : end, filled);
    if (!isCutOff) {
      piece.end = end;
      piece.reading = new FutureTask<>(piece);
      pending.add(piece);
      threads.offer(piece.reading);
    }
  }

  /** The document after the last piece that {@link #next} has given. */
  InputStream rest() {
    List<InputStream> parts = new ArrayList<>();
    for (Piece piece : pending) {
      piece.reading.cancel(false);
      parts.add(new ByteArrayInputStream(piece.bytes, START.length, piece.end - START.length));
    }
    Collections.addAll(parts, new ByteArrayInputStream(tail), in);
    return new SequenceInputStream(Collections.enumeration(parts));
  }
}
