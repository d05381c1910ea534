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
  private static final int PIECE_BYTES = 1 << 20;
  private static final byte[] END_OF_TRACE = "</trace>".getBytes(UTF_8);
  private static final byte[] START = "<log>".getBytes(UTF_8);
  private static final byte[] END = "</log>".getBytes(UTF_8);

  /** What a piece holds, and how many lines it ends. */
  record Content(Fragment traces, Oddities oddities, long lines) {}

  /** The bytes from {@code START.length} up to {@code end}, with room for the tags around them. */
  private final class Piece {
    final byte[] bytes;
    final int end;
    final FutureTask<Content> content = new FutureTask<>(this::read);

    Piece(byte[] bytes, int end) {
      this.bytes = bytes;
      this.end = end;
    }

    private Content read() throws IOException {
      System.arraycopy(START, 0, bytes, 0, START.length);
      System.arraycopy(END, 0, bytes, end, END.length);
      return XesReader.readPiece(
          new ByteArrayInputStream(bytes, 0, end + END.length), cancellation);
    }
  }

  private final InputStream in;
  private final Threads threads;
  private final Cancellation cancellation;
  private final Deque<Piece> pending = new ArrayDeque<>();
  private final Deque<byte[]> spare = new ArrayDeque<>();

  /** What has been read after the last piece. */
  private byte[] tail = {};

  private boolean isCutOff;

  /** {@code in} stands right after a trace. */
  Pieces(InputStream in, Threads threads, Cancellation cancellation) {
    this.in = in;
    this.threads = threads;
    this.cancellation = cancellation;
  }

  /** The content of the next piece, or null if all that is left is the {@link #rest}. */
  @Nullable Content next() throws IOException {
    long affordable = Runtime.getRuntime().maxMemory() / (32L * PIECE_BYTES);
    while (!isCutOff && pending.size() < Math.max(2, Math.min(affordable, 2L * threads.count()))) {
      cut();
    }
    Piece first = pending.peekFirst();
    if (first == null) {
      return null;
    }
    // Running one that a helper has begun does nothing.
    for (Iterator<Piece> next = pending.iterator(); next.hasNext() && !first.content.isDone(); ) {
      next.next().content.run();
    }
    try {
      Content content = first.content.get();
      spare.add(pending.removeFirst().bytes);
      return content;
    } catch (ExecutionException e) {
      return null;
    } catch (InterruptedException e) {
      throw Cancellation.interrupted(e);
    }
  }

  private void cut() throws IOException {
    cancellation.check();
    byte[] bytes =
        spare.isEmpty() ? new byte[START.length + PIECE_BYTES + END.length] : spare.remove();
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
      pending.add(new Piece(bytes, end));
      threads.offer(pending.getLast().content);
    }
  }

  /** The document after the last piece that {@link #next} has given. */
  InputStream rest() {
    List<InputStream> parts = new ArrayList<>();
    for (Piece piece : pending) {
      piece.content.cancel(false);
      parts.add(new ByteArrayInputStream(piece.bytes, START.length, piece.end - START.length));
    }
    Collections.addAll(parts, new ByteArrayInputStream(tail), in);
    return new SequenceInputStream(Collections.enumeration(parts));
  }
}
