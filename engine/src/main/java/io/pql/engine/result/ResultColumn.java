package io.pql.engine.result;

import io.pql.engine.analysis.Labels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of a result.
 *
 * @param label unique in its result, ignoring case
 * @param name what it holds, with full names: the label, before {@code as} and before numbering
 * @param scale the digits after the point of a decimal
 */
public record ResultColumn(
    String label, String name, ColumnType type, boolean nullable, int scale) {
  /** The columns that every row of a tree-shaped result starts with. */
  public static List<ResultColumn> treeColumns(Labels labels) {
    return List.of(
        of("scope", ColumnType.VARCHAR, false, labels),
        of("id", ColumnType.BIGINT, false, labels),
        of("parent_id", ColumnType.BIGINT, true, labels));
  }

  /** The value of one of the tree's columns; {@code ids} has the row's id and its ancestors'. */
  public static @Nullable Object treeValue(int column, String scope, long[] ids, int depth) {
    if (column == 0) {
      return scope;
    }
    return column == 1
        ? Long.valueOf(ids[depth])
        : depth == 0 ? null : Long.valueOf(ids[depth - 1]);
  }

  public static ResultColumn of(String name, ColumnType type, boolean nullable, Labels labels) {
    return new ResultColumn(labels.unique(name), name, type, nullable, 0);
  }
}
