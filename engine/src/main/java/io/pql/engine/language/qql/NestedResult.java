package io.pql.engine.language.qql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.function.Boxed;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.Lists;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.RowShape;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.sequence.Budget;
import io.pql.engine.store.Split;
import io.pql.engine.value.ValueText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The levels of a statement, merged into a tree, into flat rows or into JSON. */
final class NestedResult implements Result {
  private static final int TREE_COLUMNS = 3;

  /**
   * Where the values of a column are: in a level, unless one of the objects on the way there is
   * null.
   */
  private record Place(Level level, int column, List<Integer> presences) {}

  private final Level root;
  private final boolean isJson;
  private final boolean isFlat;
  private final Environment environment;
  private final Execution execution;
  private final List<ResultColumn> columns = new ArrayList<>();
  private final Place[] places;

  NestedResult(Levels levels, Environment environment, Execution execution) {
    this.root = levels.root;
    this.isJson = environment.options().prefersJson();
    this.isFlat = environment.options().shape() == RowShape.FLAT;
    this.environment = environment;
    this.execution = execution;
    this.places = new Place[levels.columns.size()];
    locate(root, root.slots(), List.of());
    UniqueNames labels = new UniqueNames();
    if (isJson) {
      columns.add(ResultColumn.of("json", ColumnType.VARCHAR, false, labels));
      return;
    } else if (!isFlat) {
      columns.add(ResultColumn.of("scope", ColumnType.VARCHAR, false, labels));
      columns.add(ResultColumn.of("id", ColumnType.BIGINT, false, labels));
      columns.add(ResultColumn.of("parent_id", ColumnType.BIGINT, true, labels));
    }
    for (Levels.Column column : levels.columns) {
      columns.add(
          new ResultColumn(
              labels.unique(column.label()),
              column.label(),
              typeOf(column.type()),
              true,
              column.type() == ValueType.DECIMAL ? Boxed.SCALE : 0));
    }
  }

  private void locate(Level level, List<Level.Slot> slots, List<Integer> presences) {
    for (Level.Slot slot : slots) {
      if (slot instanceof Level.Cell cell) {
        places[cell.place()] = new Place(level, cell.column(), presences);
      } else if (slot instanceof Level.Related related) {
        locate(level, related.slots(), Lists.concat(presences, List.of(related.column())));
      } else {
        Level list = level.lists().get(((Level.Listing) slot).list());
        locate(list, list.slots(), List.of());
      }
    }
  }

  private static ColumnType typeOf(ValueType type) {
    return switch (type) {
      case INTEGER -> ColumnType.BIGINT;
      case NUMBER, DURATION -> ColumnType.DOUBLE;
      case DECIMAL -> ColumnType.DECIMAL;
      case BOOLEAN -> ColumnType.BOOLEAN;
      case TIMESTAMP -> ColumnType.TIMESTAMP;
      case TIME -> ColumnType.TIME;
      default -> ColumnType.VARCHAR;
    };
  }

  @Override
  public List<ResultColumn> columns() {
    return Collections.unmodifiableList(columns);
  }

  @Override
  public boolean isJson() {
    return isJson;
  }

  @Override
  public Cursor open(Split split) {
    return new Rows(environment.newWorkspace(execution));
  }

  private final class Rows implements Cursor {
    private final Workspace workspace;
    private final LevelReader first;
    private @Nullable LevelReader current;
    private long count;
    private @Nullable String json;

    Rows(Workspace workspace) {
      this.workspace = workspace;
      try {
        this.first = new LevelReader(root, null, execution, workspace);
      } catch (RuntimeException e) {
        workspace.close();
        throw e;
      }
    }

    @Override
    public boolean next() {
      boolean hasRow = false;
      try {
        hasRow = isJson ? nextJson() : nextRow();
        return hasRow;
      } finally {
        if (!hasRow) {
          current = null;
          close();
        }
      }
    }

    private boolean nextRow() {
      LevelReader at = count == 0 ? (first.hasRow() ? first : null) : after(current);
      while (isFlat && at != null && at.nextList() != null) {
        at = at.nextList();
      }
      current = at;
      if (at != null) {
        at.id = ++count;
      }
      return at != null;
    }

    /** The reader whose row comes next, depth first. */
    private @Nullable LevelReader after(@Nullable LevelReader last) {
      for (LevelReader at = last; at != null; at = at.owner) {
        LevelReader list = at.nextList();
        if (list != null) {
          return list;
        }
        at.advance();
        if (at.hasRow()) {
          return at;
        }
      }
      return null;
    }

    private boolean nextJson() {
      if (!first.hasRow()) {
        return false;
      }
      StringBuilder text = new StringBuilder();
      write(first, root.slots(), text, new Budget("the JSON of one object"));
      json = text.toString();
      first.advance();
      return true;
    }

    private void write(
        LevelReader reader, List<Level.Slot> slots, StringBuilder text, Budget budget) {
      text.append('{');
      for (int i = 0; i < slots.size(); i++) {
        Level.Slot slot = slots.get(i);
        budget.append(text, (i == 0 ? "" : ", ") + ValueText.json(slot.name()) + ": ");
        if (slot instanceof Level.Cell cell) {
          budget.append(text, Boxed.json(reader.value(cell.column())));
        } else if (slot instanceof Level.Listing listing) {
          LevelReader list = reader.lists.get(listing.list());
          text.append('[');
          for (String before = ""; list.hasRow(); before = ", ", list.advance()) {
            write(list, list.level.slots(), text.append(before), budget);
          }
          text.append(']');
        } else if (slot instanceof Level.Related related
            && reader.value(related.column()) != null) {
          write(reader, related.slots(), text, budget);
        } else {
          text.append("null");
        }
      }
      text.append('}');
    }

    @Override
    public @Nullable Object value(int column) {
      if (isJson || isFlat) {
        return isJson ? json : cell(places[column]);
      }
      LevelReader at = requireNonNull(current);
      return switch (column) {
        case 0 -> at.level.scope();
        case 1 -> Long.valueOf(at.id);
        case 2 -> at.owner == null ? null : Long.valueOf(at.owner.id);
        default -> cell(places[column - TREE_COLUMNS]);
      };
    }

    @SuppressWarnings("ReferenceEquality") // Two levels can be equal and still be two lists.
    private @Nullable Object cell(Place place) {
      LevelReader at = current;
      while (at != null && at.level != place.level) {
        at = isFlat ? at.owner : null;
      }
      for (int i = 0; at != null && i < place.presences.size(); i++) {
        at = at.value(place.presences.get(i)) == null ? null : at;
      }
      Object value = at == null ? null : at.value(place.column);
      return value == null ? null : Boxed.shown(value);
    }

    @Override
    public void close() {
      workspace.close();
    }
  }
}
