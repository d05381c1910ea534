package io.pql.engine.store;

import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.TextIds;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some whole traces that one thread has read, until it is their turn to join the log. */
public final class Fragment implements LogHandler {
  /** Values and their rows. Those of texts are numbers among the {@link #texts}. */
  static final class Cells {
    TextIds texts = new TextIds();
    int[] rows = new int[16];
    byte[] kinds = new byte[16];
    long[] bits = new long[16];
    int size;
    int textCount;
    int declaredKinds;

    void add(int row, byte kind, long value) {
      if (size == rows.length) {
        rows = Arrays.copyOf(rows, 4 * size);
        kinds = Arrays.copyOf(kinds, 4 * size);
        bits = Arrays.copyOf(bits, 4 * size);
      }
      rows[size] = row;
      kinds[size] = kind;
      bits[size++] = value;
    }

    void addText(int row, byte kind, byte[] bytes, int from, int to) {
      add(row, kind, texts.idOf(bytes, from, to));
      textCount++;
    }

    void clear() {
      texts = texts.size() == 0 ? texts : new TextIds();
      size = 0;
      textCount = 0;
    }

    void remove(int row) {
      size -= size > 0 && rows[size - 1] == row ? 1 : 0;
    }
  }

  /** The cells of one key. */
  final class Key implements KeyHandler {
    final Scope scope;
    final String name;
    final Cells values = new Cells();
    @Nullable Cells nested;
    private final int depth;
    private int row = -1;

    Key(Scope scope, String name) {
      this.scope = scope;
      this.name = name;
      this.depth = scope.depth();
    }

    @Override
    public boolean start() {
      if (row != rows[depth]) {
        row = rows[depth];
        return true;
      }
      values.remove(row);
      if (nested != null) {
        nested.remove(row);
      }
      return false;
    }

    @Override
    public void number(byte kind, long bits) {
      values.add(row, kind, bits);
    }

    @Override
    public void text(byte kind, byte[] bytes, int from, int to) {
      values.addText(row, kind, bytes, from, to);
    }

    @Override
    public void missing(byte kind) {
      values.declaredKinds |= Kinds.mask(kind);
    }

    @Override
    public void nested(byte[] bytes, int from, int to) {
      nested = nested == null ? new Cells() : nested;
      nested.addText(row, Kinds.CONTAINER, bytes, from, to);
    }
  }

  final List<Key> keys = new ArrayList<>();
  final int[] rows = new int[Scope.COUNT];
  final IntList traceEnds = new IntList();

  /** Forgets the traces, and keeps the keys. */
  public void clear() {
    for (Key key : keys) {
      key.row = -1;
      key.values.clear();
      key.nested = null;
    }
    Arrays.fill(rows, 0);
    traceEnds.truncate(0);
  }

  @Override
  public KeyHandler key(Scope scope, String key) {
    keys.add(new Key(scope, key));
    return keys.get(keys.size() - 1);
  }

  @Override
  public void endEvent() {
    rows[Scope.EVENT.depth()]++;
  }

  @Override
  public void endTrace() {
    traceEnds.add(rows[Scope.EVENT.depth()]);
    rows[Scope.TRACE.depth()]++;
  }
}
