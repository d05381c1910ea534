package io.pql.engine.language.pql;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Split;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.List;

/**
 * Computes an aggregate for all of some nodes in one pass over their rows, a piece on each thread.
 */
final class Aggregator {
  /**
   * The members from {@code from} up to {@code to}, and of their rows only those in a range.
   *
   * @param firstNode the node of the first member, or an empty one before it
   * @param lastNode that of the last, or an empty one after it. The next piece starts with it.
   */
  private record Piece(int firstNode, int lastNode, int from, int to, int fromRow, int toRow) {}

  /** The buffers of one thread. */
  private final class Reader {
    private final Rows batch = new Rows();
    private final Vector[] values = {data.newVector(Rows.BATCH)};
    private final Runs runs = new Runs(Rows.BATCH);

    /** Its groups are the piece's nodes. */
    Accumulator read(Term.Aggregate aggregate, Nodes nodes, Piece piece) {
      Field field = aggregate.field();
      FieldReader reader = new FieldReader(data, Term.Read.of(field));
      Accumulator accumulator = newAccumulator(aggregate, piece.lastNode - piece.firstNode + 1);
      int[] below =
          field.scope().isBelow(nodes.scope) ? data.starts(nodes.scope, field.scope()) : null;
      if (below != null && areNeighbours(nodes, piece)) {
        readNeighbours(reader, accumulator, below, nodes.members[piece.from], piece);
        return accumulator;
      }
      int[] above =
          nodes.scope.isBelow(field.scope()) ? data.starts(field.scope(), nodes.scope) : null;
      for (int node = piece.firstNode, at = piece.from; node <= piece.lastNode; node++) {
        for (int end = Math.min(piece.to, nodes.start(node + 1)); at < end; at++) {
          int member = nodes.members[at];
          int from =
              below != null
                  ? Math.max(piece.fromRow, below[member])
                  : above != null ? Dataset.owner(above, member, 0) : member;
          int to = below != null ? Math.min(piece.toRow, below[member + 1]) : from + 1;
          while (from < to) {
            int start = batch.size();
            from = batch.addRange(from, to);
            runs.add(start, batch.size(), node - piece.firstNode);
            if (batch.isFull()) {
              flush(reader, accumulator);
            }
          }
        }
      }
      flush(reader, accumulator);
      return accumulator;
    }

    /** The same for nodes whose rows adjoin, which is quicker: they are mostly short. */
    private void readNeighbours(
        FieldReader reader, Accumulator accumulator, int[] below, int first, Piece piece) {
      int member = first;
      for (int row = below[first], end = below[first + piece.to - piece.from]; row < end; ) {
        int batchEnd = batch.addRange(row, end);
        member = runs.cut(below, member, row, batchEnd, piece.from - piece.firstNode - first);
        flush(reader, accumulator);
        row = batchEnd;
      }
    }

    private void flush(FieldReader reader, Accumulator accumulator) {
      worker.cancellation().check();
      reader.read(batch, values[0]);
      accumulator.add(values, runs);
      batch.clear();
      runs.clear();
    }
  }

  private final Dataset data;
  private final Worker worker;
  private final Reader own;

  Aggregator(Worker worker) {
    this.data = worker.data();
    this.worker = worker;
    this.own = new Reader();
  }

  Vector values(Term.Aggregate aggregate, Nodes nodes) {
    Vector known = nodes.aggregates.get(aggregate);
    if (known == null) {
      known =
          nodes.size() == 0 || countsRows(aggregate)
              ? countRows(aggregate.field().scope(), nodes)
              : compute(aggregate, nodes);
      nodes.aggregates.put(aggregate, known);
    }
    return known;
  }

  /** Whether the piece's nodes stand for consecutive traces, one each. */
  private static boolean areNeighbours(Nodes nodes, Piece piece) {
    if (nodes.scope != Scope.TRACE || nodes.starts != null || piece.from == piece.to) {
      return false;
    }
    int shift = nodes.members[piece.from] - piece.from;
    int differences = 0;
    for (int at = piece.from; at < piece.to; at++) {
      differences |= (nodes.members[at] - at) ^ shift;
    }
    return differences == 0;
  }

  /** Whether it counts an attribute that every row has. */
  private boolean countsRows(Term.Aggregate aggregate) {
    Field field = aggregate.field();
    boolean isFull = aggregate.function().name().equals(Functions.COUNT.name());
    for (int log = 0; isFull && log < field.logCount(); log++) {
      Column column = field.column(log);
      isFull = column != null && column.isFull(data.log(log).table(field.scope()).rows());
    }
    return isFull;
  }

  private Vector countRows(Scope scope, Nodes nodes) {
    Vector counts = data.newVector(nodes.size());
    int[] below = scope.isBelow(nodes.scope) ? data.starts(nodes.scope, scope) : null;
    for (int node = 0; node < nodes.size(); node++) {
      long count = below == null ? nodes.memberCount(node) : 0;
      for (int at = nodes.start(node); below != null && at < nodes.start(node + 1); at++) {
        count += below[nodes.members[at] + 1] - below[nodes.members[at]];
      }
      counts.setInt(node, count);
    }
    return counts;
  }

  private Accumulator newAccumulator(Term.Aggregate aggregate, int groups) {
    Accumulator accumulator =
        aggregate.function().code().create(aggregate.field().kinds(), data.dictionaries());
    accumulator.reset(groups);
    return accumulator;
  }

  private Vector compute(Term.Aggregate aggregate, Nodes nodes) {
    List<Piece> pieces = pieces(aggregate.field().scope(), nodes);
    Vector results = data.newVector(nodes.size());
    // Of each piece, the first node and the last: those that it shares with its neighbours.
    Accumulator[] ends = new Accumulator[pieces.size()];
    worker
        .threads()
        .run(
            ends.length,
            () -> ends.length == 1 ? own : new Reader(),
            (reader, index) -> {
              Piece piece = pieces.get(index);
              Accumulator accumulator = reader.read(aggregate, nodes, piece);
              for (int node = piece.firstNode + 1; node < piece.lastNode; node++) {
                accumulator.result(node - piece.firstNode, results, node);
              }
              ends[index] = newAccumulator(aggregate, 2);
              ends[index].merge(0, accumulator, 0);
              ends[index].merge(1, accumulator, piece.lastNode - piece.firstNode);
            });
    Accumulator open = newAccumulator(aggregate, 1);
    for (int index = 0; index < ends.length; index++) {
      Piece piece = pieces.get(index);
      open.merge(0, ends[index], 0);
      if (piece.lastNode > piece.firstNode) {
        open.result(0, results, piece.firstNode);
        open.reset(1);
        open.merge(0, ends[index], 1);
      }
    }
    open.result(0, results, nodes.size() - 1);
    return results;
  }

  private List<Piece> pieces(Scope scope, Nodes nodes) {
    int members = nodes.start(nodes.size());
    List<Piece> pieces = new ArrayList<>();
    if (nodes.scope != Scope.LOG || scope == Scope.LOG) {
      long rows =
          scope.isBelow(nodes.scope)
              ? (long) members * data.size(scope) / Math.max(1, data.size(nodes.scope))
              : members;
      for (long part = 0, parts = Math.min(Math.max(1, members), Split.partsOf(rows));
          part < parts;
          part++) {
        add(
            nodes,
            (int) (members * part / parts),
            (int) (members * (part + 1) / parts),
            0,
            Integer.MAX_VALUE,
            pieces);
      }
      return pieces;
    }
    // A log is too large a piece.
    int[] firstRows = data.firstRows(scope);
    int smallFrom = 0;
    for (int at = 0; at < members; at++) {
      int first = firstRows[nodes.members[at]];
      long rows = (long) firstRows[nodes.members[at] + 1] - first;
      if (rows > Split.LEAST_ROWS) {
        add(nodes, smallFrom, at, 0, Integer.MAX_VALUE, pieces);
        for (long part = 0, parts = Split.partsOf(rows); part < parts; part++) {
          add(
              nodes,
              at,
              at + 1,
              first + (int) (rows * part / parts),
              first + (int) (rows * (part + 1) / parts),
              pieces);
        }
        smallFrom = at + 1;
      }
    }
    add(nodes, smallFrom, members, 0, Integer.MAX_VALUE, pieces);
    return pieces;
  }

  private static void add(
      Nodes nodes, int from, int to, int fromRow, int toRow, List<Piece> pieces) {
    int firstNode = pieces.isEmpty() ? 0 : pieces.get(pieces.size() - 1).lastNode;
    boolean isLast = to == nodes.start(nodes.size()) && toRow == Integer.MAX_VALUE;
    pieces.add(
        new Piece(
            firstNode,
            isLast ? nodes.size() - 1 : from == to ? firstNode : nodes.nodeOf(to - 1),
            from,
            to,
            fromRow,
            toRow));
  }
}
