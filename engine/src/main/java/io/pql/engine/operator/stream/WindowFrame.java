package io.pql.engine.operator.stream;

import io.pql.engine.EngineException;
import io.pql.engine.expr.Runs;
import io.pql.engine.value.Vector;

/** Which rows of its partition a window function sees from each row. */
public record WindowFrame(Edge start, Edge end, Exclusion exclusion) {
  /** Before the excluded rows, the current one among them, and after them. */
  static final int MOST_PIECES = 3;

  /** What one end of a frame is measured in. */
  public enum Measure {
    UNBOUNDED,
    /** The rows that sort as equal to the current one. */
    PEERS,
    /** A number of rows after the current one, or before it if negative. */
    ROWS,
    /** A value of the sort key. */
    VALUE
  }

  /**
   * One end of a frame.
   *
   * @param column the column with the number of rows or the value, if there is one
   */
  public record Edge(Measure measure, int column) {}

  /** Which rows around the current one are left out. */
  public enum Exclusion {
    NO_OTHERS,
    CURRENT_ROW,
    GROUP,
    TIES
  }

  /** Is told the frame of each row. */
  interface Visitor {
    /**
     * The frame is the ranges of positions in {@code pieces}, in order. Every row has as many, but
     * some may be empty.
     */
    void visit(int position, Runs pieces);
  }

  /** Whether rows leave it before their partition ends. */
  boolean slides() {
    return start.measure != Measure.UNBOUNDED || exclusion != Exclusion.NO_OTHERS;
  }

  /** Visits all rows in the order of their positions. */
  void forEach(WindowRows rows, Visitor visitor) {
    Runs pieces = new Runs(MOST_PIECES);
    for (int p = 0; p < rows.partitions(); p++) {
      int first = rows.starts.get(p);
      int limit = rows.starts.get(p + 1);
      int peersFrom = first;
      int peersTo = first;
      for (int position = first; position < limit; position++) {
        if (position == peersTo) {
          peersFrom = position;
          peersTo = rows.endOfPeers(position, limit);
        }
        if (position % Long.SIZE == 0) {
          rows.workspace.cancellation.check();
        }
        int from =
            start.measure == Measure.PEERS
                ? peersFrom
                : locate(start, false, rows, position, first, limit);
        int to =
            end.measure == Measure.PEERS
                ? peersTo
                : locate(end, true, rows, position, first, limit);
        cut(pieces, from, Math.max(from, to), position, peersFrom, peersTo);
        visitor.visit(position, pieces);
      }
    }
  }

  private static int locate(
      Edge edge, boolean isEnd, WindowRows rows, int position, int first, int limit) {
    if (edge.measure == Measure.UNBOUNDED) {
      return isEnd ? limit : first;
    }
    Vector values = rows.column(edge.column, position);
    int row = rows.place(position);
    if (edge.measure == Measure.VALUE) {
      return rows.firstFrom(values, row, !isEnd, first, limit);
    } else if (values.isNull(row)) {
      throw new EngineException(EngineException.Kind.BAD_VALUE, "the offset of a frame is null");
    }
    long offset = Math.max(-limit - 1L, Math.min(values.bits[row], limit));
    return (int) Math.max(first, Math.min(limit, position + offset + (isEnd ? 1 : 0)));
  }

  private void cut(Runs pieces, int from, int to, int position, int peersFrom, int peersTo) {
    if (exclusion == Exclusion.NO_OTHERS) {
      pieces.only(from, to, 0);
      return;
    }
    boolean onlyOwn = exclusion == Exclusion.CURRENT_ROW;
    boolean keepsOwn = exclusion == Exclusion.TIES && position >= from && position < to;
    pieces.starts[0] = from;
    pieces.ends[0] = Math.max(from, Math.min(to, onlyOwn ? position : peersFrom));
    pieces.starts[1] = position;
    pieces.ends[1] = keepsOwn ? position + 1 : position;
    pieces.starts[2] = Math.min(to, Math.max(from, onlyOwn ? position + 1 : peersTo));
    pieces.ends[2] = to;
    pieces.count = MOST_PIECES;
  }
}
