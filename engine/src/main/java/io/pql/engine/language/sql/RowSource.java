package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.tables.Relation;
import io.pql.engine.tables.Restriction;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.jspecify.annotations.Nullable;

/**
 * What a scan reads: some columns of a table or of a PQL result.
 *
 * @param relation the table, which can also filter and count; null for a result
 * @param chosen the columns that are read, as indexes into all that there are
 * @param counted whether the rows are the distinct combinations of those, each with its count
 */
public record RowSource(
    @Nullable Relation relation,
    @Nullable Result result,
    List<Integer> chosen,
    List<Restriction> restrictions,
    boolean counted) {
  static RowSource of(Relation relation) {
    return new RowSource(
        relation,
        null,
        IntStream.range(0, relation.columns().size()).boxed().toList(),
        List.of(),
        false);
  }

  static RowSource of(Result result) {
    return new RowSource(
        null,
        result,
        IntStream.range(0, result.columns().size()).boxed().toList(),
        List.of(),
        false);
  }

  List<ResultColumn> columns() {
    List<ResultColumn> columns = new ArrayList<>();
    for (int index : chosen) {
      columns.add(
          relation != null
              ? relation.columns().get(index).description()
              : requireNonNull(result).columns().get(index));
    }
    if (counted) {
      columns.add(new ResultColumn("$count", "", ColumnType.BIGINT, false, 0));
    }
    return columns;
  }

  /** Whether the source can itself compare, and so filter and group by, one of its columns. */
  boolean canCompare(int column) {
    return relation != null
        && !counted
        && relation.columns().get(chosen.get(column)).isFilterable();
  }

  RowSource choose(List<Integer> columns, boolean count) {
    return new RowSource(
        relation, result, columns.stream().map(chosen::get).toList(), restrictions, count);
  }

  RowSource restrict(int column, Operator operator, List<Object> values) {
    List<Restriction> more = new ArrayList<>(restrictions);
    more.add(new Restriction(chosen.get(column), operator, values));
    return new RowSource(relation, result, chosen, more, counted);
  }

  /** For EXPLAIN. Strings are quoted, or the planner could take two different scans for one. */
  List<String> describeRestrictions() {
    return restrictions.stream()
        .map(
            test ->
                requireNonNull(relation).columns().get(test.column()).description().label()
                    + " "
                    + test.operator().symbol()
                    + " "
                    + test.values().stream().map(ValueText::json).toList())
        .toList();
  }

  Cursor open() {
    if (relation != null) {
      return counted ? relation.countBy(chosen, restrictions) : relation.scan(chosen, restrictions);
    }
    Cursor all = requireNonNull(result).open();
    return new Cursor() {
      @Override
      public boolean next() {
        return all.next();
      }

      @Override
      public @Nullable Object value(int column) {
        return all.value(chosen.get(column));
      }
    };
  }

  /** Called by generated code. A row of one column is its value, and any other an array. */
  public Enumerable<@Nullable Object> rows() {
    int width = columns().size();
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object> enumerator() {
        return new Enumerator<>() {
          private Cursor cursor = open();
          private @Nullable Object current;

          @Override
          public boolean moveNext() {
            if (!cursor.next()) {
              return false;
            }
            @Nullable Object[] row = new Object[width];
            for (int column = 0; column < width; column++) {
              row[column] = SqlTypes.toCalcite(cursor.value(column));
            }
            current = width == 1 ? row[0] : row;
            return true;
          }

          @Override
          public @Nullable Object current() {
            return current;
          }

          @Override
          public void reset() {
            cursor = open();
          }

          @Override
          public void close() {}
        };
      }
    };
  }
}
