package io.pql.engine.language.sql;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Origin;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.Symbol;
import io.pql.engine.result.ComponentResult;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.store.Components;
import io.pql.engine.store.Split;
import io.pql.grammar.Scope;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The result of a query with ids among its columns. Those of the lowest scope say what it stands
 * for.
 */
final class IdResult extends ComponentResult {
  private final Result rows;
  private final Origin origin;
  private final List<Integer> idColumns;

  private IdResult(Result rows, Origin origin, List<Integer> idColumns, Cancellation cancellation) {
    super(cancellation);
    this.rows = rows;
    this.origin = origin;
    this.idColumns = idColumns;
  }

  /** The rows themselves, unless the query has such columns and they are all of one schema. */
  static Result orPlain(Result rows, Query query, Cancellation cancellation) {
    SortedMap<Integer, Origin> lowest = new TreeMap<>();
    for (int c = 0; c < query.columns().size(); c++) {
      Symbol column = query.columns().get(c);
      Origin origin = column.type() == ValueType.INTEGER ? Origin.of(query.plan(), column) : null;
      if (origin != null) {
        lowest.values().removeIf(higher -> origin.scope().isBelow(higher.scope()));
        if (lowest.values().stream().allMatch(other -> other.scope() == origin.scope())) {
          lowest.put(c, origin);
        }
      }
    }
    Origin first = lowest.values().stream().findFirst().orElse(null);
    return first == null || !lowest.values().stream().allMatch(first::isLike)
        ? rows
        : new IdResult(rows, first, List.copyOf(lowest.keySet()), cancellation);
  }

  @Override
  public List<ResultColumn> columns() {
    return rows.columns();
  }

  @Override
  public Cursor open(Split split) {
    return rows.open(split);
  }

  @Override
  public @Nullable Components choose(Scope scope) {
    return columns().size() == 1 && scope == origin.scope() ? components() : null;
  }

  @Override
  protected Components components() {
    BitSet chosen = new BitSet();
    for (Cursor cursor = open(); cursor.next(); ) {
      for (int column : idColumns) {
        if (cursor.value(column) instanceof Number id) {
          chosen.set(origin.table().rowOf(origin.scope(), id.longValue()));
        }
      }
    }
    return new Components(origin.table().data(), origin.scope(), chosen);
  }
}
