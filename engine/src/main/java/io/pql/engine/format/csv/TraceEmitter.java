package io.pql.engine.format.csv;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.store.LogHandler;
import io.pql.engine.value.ByteList;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands the cases of a spool to a handler, each with its events in the order of their times. */
final class TraceEmitter {
  /**
   * An attribute being filled. {@code first} has its first cell in this case, if it is a trace's.
   */
  private record Sink(
      Mapping.Target target, CsvColumn column, LogHandler.KeyHandler key, ByteList first) {}

  private final CaseSpool spool;
  private final Row row;
  private final LogHandler handler;
  private final Oddities oddities;
  private final Cancellation cancellation;
  private final Sink[] ofTraces;
  private final Sink[] ofEvents;
  private final int timeCell;
  private final @Nullable CsvColumn time;
  private long[] addresses = new long[16];
  private long[] ranks = new long[16];

  /** {@code row} is the object that the rows were spooled from. */
  TraceEmitter(
      CaseSpool spool,
      Row row,
      Mapping mapping,
      List<CsvColumn> columns,
      int timeCell,
      LogHandler handler,
      Oddities oddities,
      Cancellation cancellation) {
    this.spool = spool;
    this.row = row;
    this.handler = handler;
    this.oddities = oddities;
    this.cancellation = cancellation;
    this.timeCell = timeCell;
    time = timeCell == Role.ABSENT ? null : columns.get(timeCell);
    ofTraces = sinks(mapping, columns, Scope.TRACE, handler);
    ofEvents = sinks(mapping, columns, Scope.EVENT, handler);
  }

  private static Sink[] sinks(
      Mapping mapping, List<CsvColumn> columns, Scope scope, LogHandler handler) {
    List<Sink> sinks = new ArrayList<>();
    for (Mapping.Target target : mapping.targets()) {
      if (target.scope() == scope) {
        LogHandler.KeyHandler key = handler.key(scope, target.key());
        key.missing(target.kind());
        sinks.add(new Sink(target, columns.get(target.cell()), key, new ByteList()));
      }
    }
    return sinks.toArray(new Sink[0]);
  }

  void emitAll() throws IOException {
    for (int id = 0; id < spool.caseCount(); id++) {
      int count = gather(id);
      boolean isSorted = true;
      for (Sink sink : ofTraces) {
        sink.first.clear();
      }
      for (int i = 0; i < count; i++) {
        read(addresses[count - 1 - i], i);
        ranks[i] = time == null ? 0 : time.rank(row, timeCell);
        isSorted &= i == 0 || ranks[i - 1] <= ranks[i];
        emitTraceCells();
      }
      if (!isSorted) {
        sort(count);
      }
      for (int i = 0; i < count; i++) {
        read(addresses[count - 1 - (isSorted ? i : (int) ranks[i])], i);
        for (Sink sink : ofEvents) {
          emit(sink);
        }
        handler.endEvent();
      }
      handler.endTrace();
    }
  }

  private void read(long address, int index) {
    if (index % 1024 == 0) {
      cancellation.check();
    }
    spool.read(address, row);
  }

  /** Lists the rows of a case, the last first, and counts them. */
  private int gather(int id) {
    int count = 0;
    for (long address = spool.last(id); address >= 0; address = spool.previous(address)) {
      if (count == addresses.length) {
        addresses = Arrays.copyOf(addresses, count + count / 2);
        ranks = new long[addresses.length];
      }
      addresses[count++] = address;
    }
    return count;
  }

  /** Leaves the indexes of the rows, in order and stable, in the low halves of the ranks. */
  private void sort(int count) {
    long[] sorted = Arrays.copyOf(ranks, count);
    Arrays.sort(sorted);
    for (int i = 0; i < count; i++) {
      // Equal ranks are all found at the same place.
      ranks[i] = ((long) Arrays.binarySearch(sorted, ranks[i]) << Integer.SIZE) | i;
    }
    Arrays.sort(ranks, 0, count);
  }

  private void emitTraceCells() throws IOException {
    for (Sink sink : ofTraces) {
      int from = row.from(sink.target.cell());
      int to = row.to(sink.target.cell());
      if (sink.first.size() == 0) {
        sink.first.add(row.bytes(), from, to);
        emit(sink);
      } else if (from < to
          && !Arrays.equals(sink.first.array(), 0, sink.first.size(), row.bytes(), from, to)) {
        oddities.add(
            sink.target.inPql() + " has a second value in a case, which is left out",
            0,
            row.text(sink.target.cell()));
      }
    }
  }

  private void emit(Sink sink) throws IOException {
    int from = row.from(sink.target.cell());
    int to = row.to(sink.target.cell());
    byte kind = sink.target.kind();
    if (from < to && kind == Kinds.STRING) {
      sink.key.text(kind, row.bytes(), from, to);
    } else if (from < to && sink.column.convert(kind, row.bytes(), from, to)) {
      sink.key.number(kind, sink.column.bits());
    }
  }
}
