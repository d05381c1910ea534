package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.grammar.StatementException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlShuttle;
import org.jspecify.annotations.Nullable;

/**
 * Puts the values of parameters into the syntax tree as typed constants. Calcite would otherwise
 * give each the type of its neighbour, and compare a whole-number column with 2 for 2.5.
 */
final class ParameterBinder extends SqlShuttle {
  private final List<@Nullable Object> values;

  private ParameterBinder(List<@Nullable Object> values) {
    this.values = values;
  }

  static SqlNode bind(SqlNode statement, List<@Nullable Object> values) {
    return values.isEmpty()
        ? statement
        : requireNonNull(statement.accept(new ParameterBinder(values)));
  }

  @Override
  public @Nullable SqlNode visit(SqlCall call) {
    SqlNode bound = super.visit(call);
    if (bound instanceof SqlOrderBy order) {
      return new SqlOrderBy(
          order.getParserPosition(),
          order.query,
          order.orderList,
          count(order.offset),
          count(order.fetch));
    }
    return bound;
  }

  /** LIMIT and OFFSET take a bare literal. */
  private static @Nullable SqlNode count(@Nullable SqlNode node) {
    if (node == null || node instanceof SqlNumericLiteral) {
      return node;
    } else if (node instanceof SqlDynamicParam) {
      return SqlLiteral.createExactNumeric("0", node.getParserPosition());
    } else if (node instanceof SqlCall cast
        && cast.operand(0) instanceof SqlNumericLiteral number
        && number.isInteger()
        && number.getValueAs(BigDecimal.class).signum() >= 0) {
      return number;
    }
    throw StatementException.meaning(
        SqlErrors.position(node.getParserPosition()),
        "LIMIT, FETCH and OFFSET take a whole number that is not negative");
  }

  @Override
  public SqlNode visit(SqlDynamicParam parameter) {
    Object value = values.get(parameter.getIndex());
    SqlParserPos place = parameter.getParserPosition();
    if (value == Execution.Unbound.PARAMETER) {
      return parameter;
    } else if (value == null) {
      return SqlLiteral.createNull(place);
    } else if (value instanceof Boolean truth) {
      return SqlLiteral.createBoolean(truth, place);
    } else if (value instanceof Instant instant) {
      return Timestamps.INSTANT.createCall(
          place, SqlLiteral.createExactNumeric(Long.toString(instant.toEpochMilli()), place));
    } else if (value instanceof Long || value instanceof BigDecimal) {
      // The cast keeps ORDER BY ? from being the number of a column.
      SqlNumericLiteral number =
          SqlLiteral.createExactNumeric(new BigDecimal(value.toString()).toPlainString(), place);
      // Functions such as ROUND and LEFT take only an INTEGER.
      return cast(
          number,
          value instanceof Long whole
              ? new SqlBasicTypeNameSpec(
                  whole == whole.intValue() ? SqlTypeName.INTEGER : SqlTypeName.BIGINT, place)
              : new SqlBasicTypeNameSpec(
                  SqlTypeName.DECIMAL, 38, Math.min(19, requireNonNull(number.getScale())), place));
    } else if (value instanceof Double number && Double.isFinite(number)) {
      return cast(
          SqlLiteral.createApproxNumeric(number.toString(), place),
          new SqlBasicTypeNameSpec(SqlTypeName.DOUBLE, place));
    } else if (value instanceof List) {
      throw StatementException.meaning(
          SqlErrors.position(place),
          "a parameter of SQL is one value, not a list; write IN (?, ?, ...)");
    }
    SqlTypeName type =
        value instanceof Double
            ? SqlTypeName.DOUBLE
            : value instanceof LocalDateTime
                ? SqlTypeName.TIMESTAMP
                : value instanceof LocalDate
                    ? SqlTypeName.DATE
                    : value instanceof LocalTime ? SqlTypeName.TIME : SqlTypeName.VARCHAR;
    String text =
        value instanceof LocalTime time
            ? DateTimeFormatter.ISO_LOCAL_TIME.format(time)
            : value.toString();
    return cast(SqlLiteral.createCharString(text, place), new SqlBasicTypeNameSpec(type, place));
  }

  private static SqlNode cast(SqlLiteral literal, SqlBasicTypeNameSpec type) {
    return SqlStdOperatorTable.CAST.createCall(
        literal.getParserPosition(),
        literal,
        new SqlDataTypeSpec(type, literal.getParserPosition()));
  }
}
