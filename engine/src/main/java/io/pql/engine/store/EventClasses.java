package io.pql.engine.store;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The class of each event under a classifier: the values of its keys, joined by plus signs. */
public final class EventClasses {
  private record Key(List<String> keys) {}

  private EventClasses() {}

  /** An event with none of the keys has no class. */
  public static Column of(Log log, List<String> keys) {
    return log.derived(
        new Key(keys),
        Column.class,
        () -> {
          try {
            return ColumnBuilder.onHeap(
                log.table(Scope.EVENT).rows(),
                builder -> fill(log.table(Scope.EVENT), keys, builder));
          } catch (IOException e) {
            throw EngineException.io("cannot classify the events", e);
          }
        });
  }

  private static void fill(Table events, List<String> keys, ColumnBuilder builder)
      throws IOException {
    Vector cell = new Vector(1, new Dictionaries());
    @Nullable Column[] columns = keys.stream().map(events.columns()::get).toArray(Column[]::new);
    long[] bases =
        Arrays.stream(columns)
            .mapToLong(
                column -> column == null ? 0 : cell.dictionaries().baseOf(column.dictionary()))
            .toArray();
    byte[] text = new byte[Long.SIZE];
    builder.declare(Kinds.STRING);
    for (int row = 0; row < events.rows(); row++) {
      int length = 0;
      boolean hasAny = false;
      for (int k = 0; k < columns.length; k++) {
        int size = read(columns[k], bases[k], row, cell) ? cell.byteLength(0) : -1;
        text =
            length + size + 1 < text.length ? text : Arrays.copyOf(text, 2 * (length + size + 1));
        if (size >= 0) {
          System.arraycopy(cell.peek(0, 0), 0, text, length, size);
          length += size;
          hasAny = true;
        }
        text[length++] = '+';
      }
      if (hasAny) {
        builder.addText(row, Kinds.STRING, text, 0, length - 1);
      }
    }
  }

  /** Reads a scalar as text, and tells whether there is one. */
  private static boolean read(@Nullable Column column, long base, int row, Vector cell) {
    if (column == null) {
      return false;
    }
    column.layout().read(row, cell, 0, base);
    if (cell.isNull(0) || Kinds.isCollection(cell.kinds[0])) {
      return false;
    } else if (!Kinds.isInDictionary(cell.kinds[0])) {
      cell.setString(0, ValueText.of(requireNonNull(cell.boxed(0))));
    }
    return true;
  }
}
