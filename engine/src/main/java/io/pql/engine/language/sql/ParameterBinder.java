package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Casts;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlShuttle;
import org.jspecify.annotations.Nullable;

/**
 * Puts the values of parameters into the syntax tree as typed constants. Calcite would otherwise
 * give each the type of its neighbour, and compare a whole-number column with 2 for 2.5.
 */
final class ParameterBinder extends SqlShuttle {
  private final List<@Nullable Object> values;
  private final SqlTypes types;

  private ParameterBinder(List<@Nullable Object> values, SqlTypes types) {
    this.values = values;
    this.types = types;
  }

  static SqlNode bind(SqlNode statement, List<@Nullable Object> values, SqlTypes types) {
    return values.isEmpty()
        ? statement
        : requireNonNull(statement.accept(new ParameterBinder(values, types)));
  }

  @Override
  public @Nullable SqlNode visit(SqlCall call) {
    if (call instanceof SqlOrderBy order) {
      return super.visit(
          new SqlOrderBy(
              order.getParserPosition(),
              order.query,
              order.orderList,
              count(order.offset),
              count(order.fetch)));
    } else if (SelectLowering.isMarker(call, SelectLowering.TOP) && call.operandCount() == 1) {
      call.setOperand(0, count(call.operand(0)));
    }
    return super.visit(call);
  }

  /** LIMIT and OFFSET take a bare literal. */
  private @Nullable SqlNode count(@Nullable SqlNode node) {
    if (!(node instanceof SqlDynamicParam parameter)) {
      return node;
    }
    Object value = values.get(parameter.getIndex());
    String digits =
        value == Execution.Unbound.PARAMETER
            ? "0"
            : value instanceof Long || value instanceof BigDecimal ? value.toString() : "";
    if (!digits.matches("\\d+")) {
      throw SqlErrors.at(node, "LIMIT, FETCH and OFFSET take a whole number that is not negative");
    }
    return SqlLiteral.createExactNumeric(digits, node.getParserPosition());
  }

  @Override
  public SqlNode visit(SqlDynamicParam parameter) {
    Object value = values.get(parameter.getIndex());
    SqlParserPos place = parameter.getParserPosition();
    if (value == null || value == Execution.Unbound.PARAMETER) {
      return SqlLiteral.createNull(place);
    } else if (value instanceof Boolean truth) {
      return SqlLiteral.createBoolean(truth, place);
    } else if (value instanceof List) {
      throw SqlErrors.at(
          parameter, "a parameter of SQL is one value, not a list; write IN (?, ?, ...)");
    }
    Expr constant = constantOf(value);
    if (constant == null) {
      return SqlLiteral.createCharString(value.toString(), place);
    }
    // A call and not a literal, which keeps ORDER BY ? from being the number of a column.
    RelDataType type =
        types.of(
            value instanceof Long whole && whole == whole.intValue()
                ? ValueType.SMALL_INTEGER
                : constant.type());
    return SqlScalar.constant(
            constant, value instanceof BigDecimal exact ? types.decimal(exact.scale()) : type)
        .createCall(place);
  }

  private static @Nullable Expr constantOf(Object value) {
    if (value instanceof Instant instant) {
      return new Expr.Literal(ValueType.TIMESTAMP, instant.toEpochMilli());
    } else if (value instanceof LocalDateTime reading) {
      return Casts.ofReading(Exprs.integer(reading.toInstant(ZoneOffset.UTC).toEpochMilli()));
    } else if (value instanceof LocalDate date) {
      return new Expr.Literal(ValueType.DATE, date.toEpochDay());
    } else if (value instanceof LocalTime time) {
      return new Expr.Literal(ValueType.TIME, time.toNanoOfDay() / 1_000_000);
    }
    return value instanceof Number
        ? new Expr.Literal(
            value instanceof Long
                ? ValueType.INTEGER
                : value instanceof Double ? ValueType.NUMBER : ValueType.DECIMAL,
            value)
        : null;
  }
}
