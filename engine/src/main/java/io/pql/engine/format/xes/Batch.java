package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Oddities;
import io.pql.engine.store.Cells;
import io.pql.engine.store.LogHandler;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ScalarParser;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Values that still lie in the scanner's buffer, and the ends of their events and traces. They are
 * parsed and handed over key by key, in small loops whose branches are easy to foresee. Those are
 * quicker than one loop that does all for each value, and the JIT compiler has them ready sooner.
 */
final class Batch {
  static final int NONE = -1;

  private static final int CAPACITY = 1 << 11;
  private static final int EVENTS = Scope.EVENT.depth();

  private final LogHandler handler;
  private final Oddities oddities;
  private final ScalarParser parser = new ScalarParser();
  private final Cells cells = new Cells();

  /** For each scope, how many components have ended, and of how many the handler knows. */
  private final int[] ended = new int[Scope.COUNT];

  private final int[] reported = new int[Scope.COUNT];

  /** How many more events had ended with each trace. */
  private final IntList traceEnds = new IntList();

  private final List<Key> keys = new ArrayList<>();

  // For each value, in file order. It is followed by the next of the same key.
  private final int[] rows = new int[CAPACITY];
  private final byte[] kinds = new byte[CAPACITY];
  private final int[] starts = new int[CAPACITY];
  private final int[] ends = new int[CAPACITY];
  private final long[] lines = new long[CAPACITY];
  private final int[] following = new int[CAPACITY];
  private int size;

  /** The keys of values that are not of their types, kept to warn in file order. */
  private final @Nullable Key[] invalid = new Key[CAPACITY];

  private boolean hasInvalid;

  Batch(LogHandler handler, Oddities oddities) {
    this.handler = handler;
    this.oddities = oddities;
  }

  /** Notes that the current component has a key; false if it had it already. */
  boolean claim(Key key) {
    int row = ended[key.scope.depth()];
    boolean isNew = key.row != row;
    key.row = row;
    return isNew;
  }

  boolean isFull() {
    return size == CAPACITY;
  }

  /** Adds a value with nothing to decode, of a key that has just been claimed. */
  void add(Key key, byte kind, int start, int end, long line) {
    int value = size++;
    rows[value] = key.row;
    kinds[value] = kind;
    starts[value] = start;
    ends[value] = end;
    lines[value] = line;
    following[value] = NONE;
    if (key.last == NONE) {
      key.first = value;
      keys.add(key);
    } else {
      following[key.last] = value;
    }
    key.last = value;
  }

  /** Ends the current trace or event. */
  void end(Scope scope) {
    ended[scope.depth()]++;
    if (scope == Scope.TRACE) {
      traceEnds.add(ended[EVENTS] - reported[EVENTS]);
    }
  }

  /** Hands all over. The values lie in {@code buffer}. */
  void flush(byte[] buffer) throws IOException {
    for (int i = 0; i < keys.size(); i++) {
      Key key = keys.get(i);
      parse(key, buffer);
      key.values.addAll(cells, buffer);
      key.last = NONE;
    }
    if (hasInvalid) {
      warn(buffer);
    }
    keys.clear();
    size = 0;
    handler.endAll(ended[EVENTS] - reported[EVENTS], traceEnds);
    traceEnds.truncate(0);
    System.arraycopy(ended, 0, reported, 0, ended.length);
  }

  private void parse(Key key, byte[] buffer) {
    cells.clear();
    int firstRow = reported[key.scope.depth()];
    for (int value = key.first; value != NONE; value = following[value]) {
      parse(key, value, rows[value] - firstRow, buffer);
    }
  }

  private void parse(Key key, int value, int row, byte[] buffer) {
    byte kind =
        kinds[value] == Kinds.STRING
            ? Kinds.STRING
            : parser.parse(kinds[value], buffer, starts[value], ends[value]);
    if (Kinds.isInDictionary(kind)) {
      cells.addText(row, kind, starts[value], ends[value]);
    } else if (!Kinds.isNull(kind)) {
      cells.add(row, kind, parser.bits());
    } else {
      key.values.missing(kinds[value]);
      invalid[value] = kind == ScalarParser.INVALID ? key : null;
      hasInvalid |= kind == ScalarParser.INVALID;
    }
  }

  private void warn(byte[] buffer) {
    for (int value = 0; value < size; value++) {
      Key key = invalid[value];
      if (key != null) {
        String text = new String(buffer, starts[value], ends[value] - starts[value], UTF_8);
        Key.warnOfInvalid(oddities, key.describe(), kinds[value], lines[value], text);
      }
    }
    Arrays.fill(invalid, 0, size, null);
    hasInvalid = false;
  }
}
