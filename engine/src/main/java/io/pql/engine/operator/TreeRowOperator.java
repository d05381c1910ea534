package io.pql.engine.operator;

import io.pql.engine.result.ColumnType;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.RowShape;
import io.pql.engine.result.UniqueNames;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the nodes of a tree, a parent before its children, the columns that make them rows. */
public final class TreeRowOperator {
  private static final int SCOPE = 0;
  private static final int ID = 1;

  private final List<String> scopes;

  /** The id of the current row and of each of its ancestors. */
  private final long[] ids;

  private long rows;
  private int depth;

  /** Takes the name of each level, from the top. */
  public TreeRowOperator(List<String> scopes) {
    this.scopes = scopes;
    this.ids = new long[scopes.size()];
  }

  /** The columns that a result of this shape starts with. */
  public static List<ResultColumn> columns(RowShape shape, UniqueNames labels) {
    return shape == RowShape.FLAT
        ? List.of()
        : List.of(
            ResultColumn.of("scope", ColumnType.VARCHAR, false, labels),
            ResultColumn.of("id", ColumnType.BIGINT, false, labels),
            ResultColumn.of("parent_id", ColumnType.BIGINT, true, labels));
  }

  /** Moves to the next row, which is a node at this depth. */
  public void enter(int newDepth) {
    depth = newDepth;
    ids[depth] = ++rows;
  }

  /** The value of one of the {@link #columns} in the current row. */
  public @Nullable Object value(int column) {
    if (column == SCOPE) {
      return scopes.get(depth);
    }
    int level = column == ID ? depth : depth - 1;
    return level < 0 ? null : Long.valueOf(ids[level]);
  }

  /** Whether the current row shows values of a level: its own or, if flat, an ancestor's. */
  public boolean shows(int level, RowShape shape) {
    return shape == RowShape.FLAT ? level <= depth : level == depth;
  }
}
