package io.pql.engine.result;

/** How the tree of a result becomes rows. */
public enum RowShape {
  /** A row for each component, down to the lowest scope that has a column. */
  TREE,
  /** A row for each component of every scope. */
  FULL_TREE,
  /** A row for each leaf, with its ancestors' values. */
  FLAT
}
