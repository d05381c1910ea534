package io.pql.engine.language.sql;

import io.pql.engine.operator.SortOrder;
import io.pql.engine.relational.Lists;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/** Turns the clauses that {@link Spellings} has marked into QUALIFY, LIMIT and GROUP BY. */
final class SelectLowering {
  static final String TOP = "$top";

  private SelectLowering() {}

  static boolean isMarker(SqlNode node, String name) {
    return node instanceof SqlCall call && call.getOperator().getName().equals(name);
  }

  static SqlNode withoutOrder(SqlNode key) {
    return key.isA(EnumSet.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST))
        ? withoutOrder(((SqlCall) key).operand(0))
        : key;
  }

  static SortOrder orderOf(SqlNode key) {
    return key.getKind() == SqlKind.NULLS_FIRST || key.getKind() == SqlKind.NULLS_LAST
        ? new SortOrder(
            orderOf(((SqlCall) key).operand(0)).descending(), key.getKind() == SqlKind.NULLS_FIRST)
        : SortOrder.nullsHigh(key.getKind() == SqlKind.DESCENDING);
  }

  /** The select list of a query without markers; that of the first branch of a set operation. */
  static List<SqlNode> items(SqlNode query) {
    if (query instanceof SqlOrderBy order) {
      return items(order.query);
    } else if (query instanceof SqlWith with) {
      return items(with.body);
    } else if (query.isA(SqlKind.SET_QUERY)) {
      return items(((SqlCall) query).operand(0));
    }
    return query instanceof SqlSelect select
        ? select.getSelectList().stream()
            .filter(item -> !isMarker(item, TOP) && !isMarker(item, "$distinct_on"))
            .toList()
        : List.of();
  }

  /** Takes a query before its parts are lowered. */
  static SqlCall lower(SqlCall query) {
    SqlOrderBy order =
        query instanceof SqlOrderBy ordered
            ? ordered
            : new SqlOrderBy(query.getParserPosition(), query, SqlNodeList.EMPTY, null, null);
    List<SqlNode> keys = new ArrayList<>(order.orderList);
    boolean withTies = keys.removeIf(key -> isMarker(key, "$ties"));
    if (!((order.query instanceof SqlWith with ? with.body : order.query)
        instanceof SqlSelect select)) {
      if (withTies) {
        throw SqlErrors.at(query, "WITH TIES needs a plain SELECT; put the query in FROM (...)");
      }
      return query;
    }
    SqlNode first = select.getSelectList().get(0);
    select.setSelectList(
        new SqlNodeList(items(select), select.getSelectList().getParserPosition()));
    JoinSyntax.checkCounts(select, keys);
    groupByAll(select);
    NamedWindows.inline(select, keys);
    SqlNode fetch = order.fetch;
    if (isMarker(first, TOP)) {
      if (fetch != null
          || ((SqlCall) first).operandCount() != 1
          || !(((SqlCall) first).operand(0) instanceof SqlNumericLiteral)) {
        throw SqlErrors.at(first, "TOP takes a number, and no LIMIT beside it");
      }
      fetch = ((SqlCall) first).operand(0);
    } else if (isMarker(first, "$distinct_on")) {
      keepFirst(
          select,
          SqlStdOperatorTable.ROW_NUMBER,
          ((SqlCall) first).getOperandList(),
          keys,
          BigDecimal.ONE);
    }
    if (withTies) {
      keepFirst(
          select,
          SqlStdOperatorTable.RANK,
          List.of(),
          keys,
          count(fetch).signum() == 0 ? BigDecimal.ZERO : count(fetch).add(count(order.offset)));
      fetch = null;
    }
    return order == query || fetch != null
        ? new SqlOrderBy(
            order.getParserPosition(),
            order.query,
            new SqlNodeList(keys, order.orderList.getParserPosition()),
            order.offset,
            fetch)
        : query;
  }

  private static BigDecimal count(@Nullable SqlNode number) {
    return number instanceof SqlNumericLiteral literal
        ? literal.getValueAs(BigDecimal.class)
        : BigDecimal.ZERO;
  }

  private static void groupByAll(SqlSelect select) {
    SqlNodeList group = select.getGroup();
    if (group != null && group.size() == 1 && isMarker(group.get(0), "$all")) {
      List<SqlNode> items = select.getSelectList();
      select.setGroupBy(
          new SqlNodeList(
              IntStream.range(0, items.size())
                  .filter(i -> !SqlUtil.containsCall(items.get(i), AggregateLowering::applies))
                  .mapToObj(
                      i ->
                          SqlLiteral.createExactNumeric(
                              Integer.toString(i + 1), group.getParserPosition()))
                  .toList(),
              group.getParserPosition()));
    }
  }

  private static void keepFirst(
      SqlSelect select,
      SqlOperator ranking,
      List<SqlNode> partition,
      List<SqlNode> order,
      BigDecimal most) {
    SqlParserPos place = select.getParserPosition();
    if (select.getQualify() != null || select.isDistinct()) {
      throw SqlErrors.at(
          select,
          "DISTINCT ON and WITH TIES go with no other DISTINCT or QUALIFY; put that in FROM (...)");
    }
    SqlWindow window =
        SqlWindow.create(
            null,
            null,
            new SqlNodeList(Lists.map(partition, key -> resolved(key, select)), place),
            new SqlNodeList(Lists.map(order, key -> resolved(key, select)), place),
            SqlLiteral.createBoolean(false, place),
            null,
            null,
            null,
            place);
    select.setQualify(
        SqlStdOperatorTable.LESS_THAN_OR_EQUAL.createCall(
            place,
            SqlStdOperatorTable.OVER.createCall(place, ranking.createCall(place), window),
            SqlLiteral.createExactNumeric(most.toPlainString(), place)));
  }

  /** A key of ORDER BY as a window takes it, with the item in place of its number or its alias. */
  private static SqlNode resolved(SqlNode key, SqlSelect select) {
    if (withoutOrder(key) != key) {
      return ((SqlCall) key)
          .getOperator()
          .createCall(key.getParserPosition(), resolved(((SqlCall) key).operand(0), select));
    }
    List<SqlNode> items = select.getSelectList();
    for (int i = 0; i < items.size(); i++) {
      if (key instanceof SqlNumericLiteral
          && items.get(i) instanceof SqlIdentifier name
          && name.isStar()) {
        break;
      } else if (key instanceof SqlNumericLiteral
          ? count(key).compareTo(BigDecimal.valueOf(i + 1L)) == 0
          : key instanceof SqlIdentifier name
              && name.isSimple()
              && name.getSimple().equalsIgnoreCase(SqlValidatorUtil.alias(items.get(i)))) {
        return SqlNode.clone(SqlUtil.stripAs(items.get(i)));
      }
    }
    if (key instanceof SqlNumericLiteral) {
      throw SqlErrors.at(
          key, "this is not the number of a column that is written out; use its name");
    }
    return key;
  }
}
