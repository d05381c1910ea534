package io.pql.engine.operator.stream;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Runs;

/** Tells which positions leave and enter a frame as it moves from one row's to the next's. */
final class FrameMoves {
  /** Is told of each position; one that passes from piece to piece both leaves and enters. */
  interface Listener {
    /** {@code by} is 1 for a position that enters, and -1 for one that leaves. */
    void moved(int position, int by);
  }

  private final Listener listener;
  private final Cancellation cancellation;
  private final int[] starts = new int[WindowFrame.MOST_PIECES];
  private final int[] ends = new int[WindowFrame.MOST_PIECES];

  FrameMoves(Listener listener, Cancellation cancellation) {
    this.cancellation = cancellation;
    this.listener = listener;
  }

  /** Each piece moves by itself, and only a little from one row to the next. */
  void to(Runs pieces) {
    for (int piece = 0; piece < pieces.count; piece++) {
      int from = pieces.starts[piece];
      int to = pieces.ends[piece];
      tell(starts[piece], Math.min(ends[piece], from), -1);
      tell(Math.max(starts[piece], to), ends[piece], -1);
      tell(from, Math.min(to, starts[piece]), 1);
      tell(Math.max(from, ends[piece]), to, 1);
      starts[piece] = from;
      ends[piece] = to;
    }
  }

  private void tell(int from, int to, int by) {
    for (int position = from; position < to; position++) {
      if (position % Rows.BATCH == 0) {
        cancellation.check();
      }
      listener.moved(position, by);
    }
  }
}
