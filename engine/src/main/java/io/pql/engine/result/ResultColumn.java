package io.pql.engine.result;

/**
 * A column of a result.
 *
 * @param label unique in its result, ignoring case
 * @param name what it holds, with full names: the label, before {@code as} and before numbering
 * @param scale the digits after the point of a decimal
 */
public record ResultColumn(
    String label, String name, ColumnType type, boolean nullable, int scale) {
  public static ResultColumn of(
      String name, ColumnType type, boolean nullable, UniqueNames labels) {
    return new ResultColumn(labels.unique(name), name, type, nullable, 0);
  }
}
