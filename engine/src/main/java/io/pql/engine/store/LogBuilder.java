package io.pql.engine.store;

import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the stream of a log into columns, whose blocks go to a store as they fill. From those and a
 * small directory, {@link #read} makes a {@link Log}.
 */
public final class LogBuilder implements LogHandler {
  private final BlockStore store;
  private final HeapBudget budget = new HeapBudget();
  private final List<Map<String, KeyBuilder>> tables =
      List.of(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());

  /** For each scope, the row that is being built. */
  private final int[] rows = new int[Scope.COUNT];

  private final EventStartsBuilder eventStarts;

  public LogBuilder(BlockStore store) {
    this.store = store;
    this.eventStarts = new EventStartsBuilder(store);
  }

  @Override
  public KeyHandler key(Scope scope, String key) {
    return tables.get(scope.depth()).computeIfAbsent(key, unused -> new KeyBuilder(scope.depth()));
  }

  @Override
  public void endEvent() throws IOException {
    endRows(Scope.EVENT, 1);
  }

  @Override
  public void endTrace() throws IOException {
    eventStarts.add(rows[Scope.EVENT.depth()]);
    endRows(Scope.TRACE, 1);
  }

  @Override
  public void endAll(int events, IntList traceEnds) throws IOException {
    eventStarts.addAll(traceEnds, rows[Scope.EVENT.depth()]);
    endRows(Scope.EVENT, events);
    endRows(Scope.TRACE, traceEnds.size());
  }

  /** Adds whole traces, after one has ended. */
  public void append(Fragment traces) throws IOException {
    for (Fragment.Key from : traces.keys) {
      Map<String, KeyBuilder> table = tables.get(from.scope.depth());
      KeyBuilder key = (KeyBuilder) key(from.scope, from.name);
      if (table.size() > LogLimits.MAX_KEYS) {
        throw BadLogException.heapLimit(
            0, "the " + from.scope + " scope has too many different keys", LogLimits.MAX_KEYS);
      }
      key.column.addAll(from.values, rows[key.depth]);
      if (from.nested != null) {
        key.nested().addAll(from.nested, rows[key.depth]);
      }
    }
    endAll(traces.rows[Scope.EVENT.depth()], traces.traceEnds);
    makeRoomForTexts();
  }

  private void endRows(Scope scope, int count) throws IOException {
    rows[scope.depth()] += count;
    if (rows[scope.depth()] > LogLimits.MAX_ROWS) {
      throw BadLogException.limit(0, "the log has too many " + scope + "s", LogLimits.MAX_ROWS);
    }
    if (budget.takeCellExcess()) {
      for (ColumnBuilder column : columns()) {
        column.blocks.flushAllButLast();
      }
    }
  }

  private void makeRoomForTexts() throws IOException {
    if (budget.takeTextExcess()) {
      for (ColumnBuilder column : columns()) {
        column.dictionary.flushIfLarge();
      }
    }
  }

  private List<ColumnBuilder> columns() {
    List<ColumnBuilder> columns = new ArrayList<>();
    for (Map<String, KeyBuilder> table : tables) {
      for (KeyBuilder key : table.values()) {
        columns.addAll(key.nested == null ? List.of(key.column) : List.of(key.column, key.nested));
      }
    }
    return columns;
  }

  /** Writes the log. The builder cannot be used afterwards. */
  public void write(LogHeader header, List<String> warnings, DataOutput directory)
      throws IOException {
    HeaderCodec.write(header, directory);
    directory.writeInt(warnings.size());
    for (String warning : warnings) {
      HeaderCodec.writeText(warning, directory);
    }
    eventStarts.write(directory);
    rows[Scope.LOG.depth()] = 1;
    for (int depth = 0; depth < tables.size(); depth++) {
      directory.writeInt(rows[depth]);
      directory.writeInt(tables.get(depth).size());
      for (Map.Entry<String, KeyBuilder> entry : tables.get(depth).entrySet()) {
        ColumnBuilder nested = entry.getValue().nested;
        HeaderCodec.writeText(entry.getKey(), directory);
        directory.writeBoolean(nested != null);
        if (nested != null) {
          nested.write(rows[depth], directory);
        }
        entry.getValue().column.write(rows[depth], directory);
      }
    }
  }

  /** The log, if the store is the heap. The builder cannot be used afterwards. */
  public Log build(LogHeader header, List<String> warnings) throws IOException {
    ByteArrayOutputStream directory = new ByteArrayOutputStream();
    write(header, warnings, new DataOutputStream(directory));
    return read(
        new DataInputStream(new ByteArrayInputStream(directory.toByteArray())),
        ((BlockStore.OnHeap) store).pages());
  }

  /** Reads what {@link #write} wrote. */
  public static Log read(DataInput directory, Pages pages) throws IOException {
    LogHeader header = HeaderCodec.read(directory);
    List<String> warnings = new ArrayList<>();
    for (int left = directory.readInt(); left > 0; left--) {
      warnings.add(HeaderCodec.readText(directory));
    }
    int[] eventStarts = EventStartsBuilder.read(directory, pages);
    List<Table> tables = new ArrayList<>();
    while (tables.size() < Scope.values().length) {
      int rowCount = directory.readInt();
      Map<String, Column> columns = new LinkedHashMap<>();
      for (int left = directory.readInt(); left > 0; left--) {
        String key = HeaderCodec.readText(directory);
        Column nested = directory.readBoolean() ? ColumnBuilder.read(directory, pages, null) : null;
        columns.put(key, ColumnBuilder.read(directory, pages, nested));
      }
      tables.add(new Table(rowCount, Collections.unmodifiableMap(columns)));
    }
    return new Log(header, List.copyOf(tables), eventStarts, List.copyOf(warnings));
  }

  private final class KeyBuilder implements KeyHandler {
    private final int depth;
    private final ColumnBuilder column = new ColumnBuilder(store, budget);
    private @Nullable ColumnBuilder nested;

    KeyBuilder(int depth) {
      this.depth = depth;
    }

    @Override
    public void remove() {
      column.remove(rows[depth]);
      if (nested != null) {
        nested.remove(rows[depth]);
      }
    }

    @Override
    public void number(byte kind, long bits) throws IOException {
      column.add(rows[depth], kind, bits);
    }

    @Override
    public void text(byte kind, byte[] bytes, int from, int to) throws IOException {
      column.addText(rows[depth], kind, bytes, from, to);
      makeRoomForTexts();
    }

    @Override
    public void missing(byte kind) {
      column.declare(kind);
    }

    @Override
    public void nested(byte[] bytes, int from, int to) throws IOException {
      nested().addText(rows[depth], Kinds.CONTAINER, bytes, from, to);
      makeRoomForTexts();
    }

    @Override
    public void addAll(Cells cells, byte[] texts) throws IOException {
      column.addAll(cells, texts, rows[depth]);
      makeRoomForTexts();
    }

    ColumnBuilder nested() {
      nested = nested == null ? new ColumnBuilder(store, budget) : nested;
      return nested;
    }
  }
}
