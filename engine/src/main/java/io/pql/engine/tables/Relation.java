package io.pql.engine.tables;

import io.pql.engine.expr.ScanFrame;
import io.pql.engine.store.Dataset;
import io.pql.grammar.Scope;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;

/** One table of one schema. Its rows are numbered from 0, and are read through a {@link #frame}. */
public final class Relation {
  private final Dataset data;
  private final int[] logIds;
  private final Scope scope;
  private final List<TableColumn> columns;
  private final IntSupplier rows;

  Relation(Dataset data, int[] logIds, Scope scope, List<TableColumn> columns, IntSupplier rows) {
    this.data = data;
    this.logIds = logIds;
    this.scope = scope;
    this.columns = columns;
    this.rows = rows;
  }

  public List<TableColumn> columns() {
    return columns;
  }

  /** A summary is worked out by this. */
  public int size() {
    return rows.getAsInt();
  }

  /** Its size if it has ids, and otherwise a guess that costs nothing. */
  public int estimatedSize() {
    boolean hasEvents = columns.stream().anyMatch(column -> column.refersTo() == Scope.EVENT);
    return columns.get(0).id() != null
        ? size()
        : hasEvents ? data.size(Scope.EVENT) : (int) Math.sqrt(data.size(Scope.EVENT));
  }

  /** The logs of its schema. */
  public Dataset data() {
    return data;
  }

  /** The row in {@link #data} of the component with an id that one of its columns has given. */
  public int rowOf(Scope idScope, long id) {
    return idScope == Scope.LOG ? Arrays.binarySearch(logIds, (int) id) : (int) id - 1;
  }

  public ScanFrame frame() {
    return new ScanFrame(data, scope);
  }

  /** The first row in which the id of a scope is at least {@code id}. */
  public int firstRowFrom(Scope idScope, long id) {
    int owner = (int) Math.min(Math.max(id, 1) - 1, data.size(idScope));
    if (idScope == Scope.LOG) {
      int found = Arrays.binarySearch(logIds, (int) Math.max(0, Math.min(id, Integer.MAX_VALUE)));
      owner = found < 0 ? -found - 1 : found;
    }
    return idScope == scope ? owner : data.starts(idScope, scope)[owner];
  }
}
