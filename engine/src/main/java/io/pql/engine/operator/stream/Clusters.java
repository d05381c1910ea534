package io.pql.engine.operator.stream;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Rows;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads an input in chunks that keep the rows of each cluster together. */
final class Clusters {
  /** In place of a cluster column, for an input that has none: all its rows are then one chunk. */
  static final int NONE = -1;

  /** A chunk ends with the first cluster that reaches so many rows. */
  private static final int CHUNK_ROWS = 4 * Rows.BATCH;

  private final RowOperator input;
  private final int column;
  private final PickedRows part;

  /** A batch whose rows from {@link #restFrom} on start the next chunk. */
  private @Nullable Batch rest;

  private int restFrom;
  private boolean chunkEnded;
  private boolean inputEnded;
  private long rowsInChunk;
  private long last;

  Clusters(RowOperator input, int column, Workspace workspace) {
    this.input = input;
    this.column = column;
    this.part = new PickedRows(workspace.dictionaries);
  }

  /**
   * The rows of an input with one more column, a hash of some keys, and sorted by it. That makes it
   * a cluster column for those keys.
   */
  static RowOperator byHash(RowOperator input, int[] keys, Workspace workspace) {
    Evaluator hash =
        (frame, out) -> {
          Arrays.fill(out.kinds, 0, frame.size(), Kinds.INT);
          Arrays.fill(out.bits, 0, frame.size(), 0);
          for (int key : keys) {
            Vector values = ((Batch) frame).column(key);
            for (int i = 0; i < frame.size(); i++) {
              out.bits[i] = out.bits[i] * 0x9E3779B97F4A7C15L + Values.hash(values, i);
            }
          }
        };
    int[] all = IntStream.range(0, input.width()).toArray();
    return OrderOperator.by(
        new int[] {all.length},
        new ProjectOperator(input, all, List.of(hash), workspace),
        workspace);
  }

  void open() {
    rest = null;
    chunkEnded = false;
    inputEnded = false;
    rowsInChunk = 0;
    input.open();
  }

  /** Whether the chunk that has just ended was the last. */
  boolean isAtEnd() {
    return inputEnded;
  }

  /**
   * The next rows of the current chunk, or null at its end; the call after that starts the next.
   */
  @Nullable Batch next() {
    if (chunkEnded) {
      chunkEnded = false;
      rowsInChunk = 0;
      return null;
    }
    Batch rows = rest == null ? input.next() : part.range(rest, restFrom, rest.size() - restFrom);
    rest = null;
    if (rows == null || column == NONE) {
      inputEnded = rows == null;
      return rows;
    }
    long[] clusters = rows.column(column).bits;
    if (rowsInChunk >= CHUNK_ROWS && clusters[rows.size() - 1] != last) {
      rest = rows;
      restFrom = 0;
      while (clusters[restFrom] == last) {
        restFrom++;
      }
      chunkEnded = true;
      return restFrom == 0 ? next() : part.range(rows, 0, restFrom);
    }
    rowsInChunk += rows.size();
    last = clusters[rows.size() - 1];
    return rows;
  }
}
