package io.pql.engine.language.sql;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Casts;
import io.pql.engine.language.sql.function.Overloads;
import io.pql.engine.language.sql.function.SqlAggregates;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Symbol;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Optionality;

/** One of our aggregate or window functions in Calcite's syntax tree, with all its clauses. */
final class SqlAggregate extends SqlAggFunction {
  /**
   * What the operands are: the arguments, any more values that tell rows apart, a key for each
   * order, and the filter.
   */
  record Shape(
      String function,
      int arguments,
      boolean distinct,
      int tellers,
      List<SortOrder> orders,
      boolean filtered,
      boolean ignoresNulls) {}

  private static final Set<String> RANKS = Set.of("row_number", "rank", "dense_rank");
  private static final Set<String> FRACTIONS = Set.of("percent_rank", "cume_dist");
  static final Set<String> WINDOW_FUNCTIONS =
      Set.copyOf(
          Lists.concat(
              Lists.concat(RANKS, FRACTIONS),
              List.of("ntile", "lag", "lead", "first_value", "last_value", "nth_value")));

  final Shape shape;

  SqlAggregate(Shape shape, SqlNode written) {
    super(
        shape.toString(),
        null,
        SqlKind.OTHER_FUNCTION,
        call ->
            SqlErrors.placing(
                written,
                () -> type(shape, call.collectOperandTypes(), (SqlTypes) call.getTypeFactory())),
        null,
        OperandTypes.VARIADIC,
        SqlFunctionCategory.SYSTEM,
        false,
        WINDOW_FUNCTIONS.contains(shape.function),
        Optionality.FORBIDDEN);
    this.shape = shape;
  }

  @Override
  public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    return inferReturnType(new SqlCallBinding(validator, scope, call));
  }

  private static RelDataType type(Shape shape, List<RelDataType> operands, SqlTypes types) {
    List<RelDataType> arguments = operands.subList(0, shape.arguments);
    if (shape.filtered
        && !Casts.widens(
            SqlTypes.valueType(operands.get(operands.size() - 1)), ValueType.BOOLEAN)) {
      throw new Unsupported("the condition of an aggregate must be a BOOLEAN");
    } else if (shape.function.equals("count")
        || RANKS.contains(shape.function)
        || FRACTIONS.contains(shape.function)) {
      return types.of(FRACTIONS.contains(shape.function) ? ValueType.NUMBER : ValueType.INTEGER);
    } else if (WINDOW_FUNCTIONS.contains(shape.function)) {
      boolean widens =
          arguments.size() == 3
              && Casts.widens(
                  SqlTypes.valueType(arguments.get(0)), SqlTypes.valueType(arguments.get(2)));
      return types.nullable(
          shape.function.equals("ntile")
              ? types.of(ValueType.INTEGER)
              : widens
                  ? types.common(List.of(arguments.get(0), arguments.get(2)))
                  : arguments.get(0));
    }
    FunctionEntry entry =
        Overloads.choose(SqlAggregates.TABLE.named(shape.function), SqlTypes.valueTypes(arguments));
    RelDataType first = types.nullable(arguments.get(0));
    return types.nullable(
        switch (entry.result()) {
          case DECIMAL -> types.decimal(first.getScale());
          case COMPOSITE ->
              shape.function.equals("collect")
                  ? types.createMultisetType(first, -1)
                  : types.createArrayType(first, -1);
          default -> types.resultOf(entry, arguments);
        });
  }

  /**
   * The operands, each computed only for the rows that pass the filter, as in {@code SUM(a / b)
   * FILTER (WHERE b <> 0)}.
   *
   * @param definitions how each operand is computed
   */
  private List<Expr> guarded(List<Expr> operands, List<Expr> definitions) {
    Expr filter = shape.filtered ? operands.get(operands.size() - 1) : null;
    if (filter == null || Exprs.isVolatile(filter) || Exprs.hasSubquery(filter)) {
      return operands;
    }
    List<Expr> guarded = new ArrayList<>(operands);
    for (int i = 0; i < operands.size() - 1; i++) {
      Expr value = definitions.get(i);
      // A window reads a fraction at the row that it is at, whether or not that passes.
      boolean isFraction = i == 1 && shape.function.startsWith("percentile");
      if (!(value instanceof Symbol || value instanceof Expr.Literal || isFraction)) {
        guarded.set(i, Exprs.choice(filter, value, Exprs.nullOf(value.type())));
      }
    }
    return guarded;
  }

  /** The call with these operands and their definitions, which {@code column} makes columns of. */
  AggregateCall bind(List<Expr> given, List<Expr> definitions, Function<Expr, Symbol> column) {
    List<Expr> operands = guarded(given, definitions);
    List<Expr> arguments = operands.subList(0, shape.arguments);
    List<Expr> conditions =
        new ArrayList<>(shape.filtered ? List.of(operands.get(operands.size() - 1)) : List.of());
    FunctionEntry function = Functions.COUNT;
    if (shape.function.equals("count")) {
      arguments.stream()
          .skip(1)
          .forEach(argument -> conditions.add(Exprs.not(Exprs.isNull(argument))));
    } else {
      function =
          Overloads.choose(
              SqlAggregates.TABLE.named(shape.function), Lists.map(arguments, Expr::type));
      arguments = Overloads.convert(function, arguments);
    }
    int firstKey = shape.arguments + shape.tellers;
    return new AggregateCall(
        (FunctionEntry.Aggregate) function,
        Lists.map(Lists.concat(arguments, operands.subList(shape.arguments, firstKey)), column),
        shape.distinct,
        conditions.isEmpty() ? null : column.apply(Exprs.and(conditions)),
        IntStream.range(0, shape.orders.size())
            .mapToObj(
                k -> new OrderKey(column.apply(operands.get(firstKey + k)), shape.orders.get(k)))
            .toList());
  }
}
