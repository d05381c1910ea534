package io.pql.engine.operator.stream;

import io.pql.engine.expr.Runs;
import io.pql.engine.operator.SortOrder;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** Follows where each value first occurs in a moving frame: the rows that DISTINCT lets through. */
final class FirstOccurrences {
  private static final int NOWHERE = -1;

  private final ValueRanks ranks;
  private final IntConsumer flip;
  private final FrameMoves moves;

  /** For each rank, one more than its first position in the frame. */
  private final PagedInts firsts;

  private Runs frame = new Runs(0);

  /** {@code flip} is told of each position that starts or ceases to be a first occurrence. */
  FirstOccurrences(WindowRows rows, int[] columns, IntPredicate counts, IntConsumer flip) {
    this.ranks = new ValueRanks(rows, columns, SortOrder.ascending(columns.length), counts);
    this.firsts = rows.newInts(ranks.size());
    this.flip = flip;
    this.moves = new FrameMoves(this::moved, rows.workspace.cancellation);
  }

  void moveTo(Runs pieces) {
    frame = pieces;
    moves.to(pieces);
  }

  private void moved(int position, int by) {
    int rank = ranks.at(position);
    if (rank == ValueRanks.NONE) {
      return;
    }
    int was = firsts.get(rank) - 1;
    boolean matters = by < 0 ? position == was : was == NOWHERE || position < was;
    int now = matters ? firstInFrame(rank) : was;
    if (now != was) {
      firsts.set(rank, now + 1);
      tell(was);
      tell(now);
    }
  }

  private int firstInFrame(int rank) {
    for (int piece = 0; piece < frame.count; piece++) {
      int position = ranks.next(rank, frame.starts[piece]);
      if (position < frame.ends[piece]) {
        return position;
      }
    }
    return NOWHERE;
  }

  private void tell(int position) {
    if (position != NOWHERE) {
      flip.accept(position);
    }
  }
}
