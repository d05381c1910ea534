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
  /** The bits of the cells that are texts are numbers among the {@link #texts}. */
  static final class Values {
    final Cells cells = new Cells();
    TextIds texts = new TextIds();
    int textCount;
    int declaredKinds;

    void addText(int row, byte kind, byte[] bytes, int from, int to) {
      cells.add(row, kind, texts.idOf(bytes, from, to));
      textCount++;
    }

    void clear() {
      texts = texts.size() == 0 ? texts : new TextIds();
      cells.clear();
      textCount = 0;
    }
  }

  /** The cells of one key. */
  final class Key implements KeyHandler {
    final Scope scope;
    final String name;
    final Values values = new Values();
    @Nullable Values nested;
    private final int depth;

    Key(Scope scope, String name) {
      this.scope = scope;
      this.name = name;
      this.depth = scope.depth();
    }

    @Override
    public void remove() {
      values.cells.remove(rows[depth]);
      if (nested != null) {
        nested.cells.remove(rows[depth]);
      }
    }

    @Override
    public void number(byte kind, long bits) {
      values.cells.add(rows[depth], kind, bits);
    }

    @Override
    public void text(byte kind, byte[] bytes, int from, int to) {
      values.addText(rows[depth], kind, bytes, from, to);
    }

    @Override
    public void missing(byte kind) {
      values.declaredKinds |= Kinds.mask(kind);
    }

    @Override
    public void nested(byte[] bytes, int from, int to) {
      nested = nested == null ? new Values() : nested;
      nested.addText(rows[depth], Kinds.CONTAINER, bytes, from, to);
    }

    @Override
    public void addAll(Cells cells, byte[] texts) {
      for (int i = 0; i < cells.size; i++) {
        int row = rows[depth] + cells.rows[i];
        if (Kinds.isInDictionary(cells.kinds[i])) {
          values.addText(row, cells.kinds[i], texts, cells.textStart(i), cells.textEnd(i));
        } else {
          values.cells.add(row, cells.kinds[i], cells.bits[i]);
        }
      }
    }
  }

  final List<Key> keys = new ArrayList<>();
  final int[] rows = new int[Scope.COUNT];
  final IntList traceEnds = new IntList();

  /** Forgets the traces, and keeps the keys. */
  public void clear() {
    for (Key key : keys) {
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

  @Override
  public void endAll(int events, IntList ends) {
    traceEnds.addShifted(ends, rows[Scope.EVENT.depth()]);
    rows[Scope.EVENT.depth()] += events;
    rows[Scope.TRACE.depth()] += ends.size();
  }
}
