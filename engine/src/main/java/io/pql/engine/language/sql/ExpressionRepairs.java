package io.pql.engine.language.sql;

import com.google.common.collect.ImmutableList;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.rel.RelHomogeneousShuttle;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Rewrites or refuses the expressions that Calcite 1.42 computes wrongly, or not at all. */
final class ExpressionRepairs extends RelHomogeneousShuttle {
  private static final SqlOperator FORMAT_DOUBLE =
      SqlRuntime.operator("formatDouble", SqlTypeName.DOUBLE, SqlTypeName.VARCHAR);

  private final RexBuilder rex;
  private final RexNode one;

  ExpressionRepairs(RexBuilder rex) {
    this.rex = rex;
    this.one = rex.makeBigintLiteral(BigDecimal.ONE);
  }

  @Override
  public RelNode visit(RelNode node) {
    return super.visit(node)
        .accept(
            new RexShuttle() {
              @Override
              public RexNode visitCall(RexCall call) {
                return repair((RexCall) super.visitCall(call));
              }

              @Override
              public RexNode visitOver(RexOver over) {
                return rex.ensureType(
                    over.getType(), repairWindow((RexOver) super.visitOver(over)), false);
              }
            });
  }

  private RexNode repair(RexCall call) {
    List<RexNode> operands = call.getOperands();
    if (call.getOperator().equals(SqlLibraryOperators.ILIKE)) {
      // It folds only ASCII.
      return rex.makeCall(
          call.getType(),
          SqlStdOperatorTable.LIKE,
          operands.stream()
              .map(operand -> rex.makeCall(SqlStdOperatorTable.LOWER, operand))
              .toList());
    } else if (!call.isA(SqlKind.CAST)) {
      return call;
    }
    RexNode value = operands.get(0);
    SqlTypeName target = call.getType().getSqlTypeName();
    refuseIf(
        target == SqlTypeName.TIMESTAMP_TZ || target == SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE,
        "a cast to a type with a time zone",
        "a TIMESTAMP is already an instant");
    if (SqlTypeUtil.isApproximateNumeric(value.getType())
        && SqlTypeUtil.isIntType(call.getType())) {
      // Only the cast to BIGINT would round.
      return call.clone(call.getType(), List.of(rex.makeCall(SqlStdOperatorTable.ROUND, value)));
    }
    // Zero would be 0E0.
    return value.getType().getSqlTypeName() == SqlTypeName.DOUBLE
            && SqlTypeUtil.isCharacter(call.getType())
        ? rex.makeCast(call.getType(), rex.makeCall(FORMAT_DOUBLE, value))
        : call;
  }

  private RexNode repairWindow(RexOver over) {
    RexWindow window = over.getWindow();
    boolean hasOffset =
        window.getLowerBound().getOffset() != null || window.getUpperBound().getOffset() != null;
    refuseIf(
        over.isDistinct(), "DISTINCT in a window function", "join with a grouped subquery instead");
    refuseIf(over.ignoreNulls(), "IGNORE NULLS", "filter the nulls out in a subquery instead");
    refuseIf(
        !window.isRows()
            && hasOffset
            && window.orderKeys.stream().anyMatch(key -> key.getDirection().isDescending()),
        "RANGE with an offset in descending order",
        "order ascending and swap PRECEDING and FOLLOWING");
    refuseIf(
        over.getKind() == SqlKind.NTH_VALUE
            && !(window.getLowerBound().isUnbounded() && window.getUpperBound().isUnbounded()),
        "NTH_VALUE on part of a partition",
        "add ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING");
    return switch (over.getKind()) {
      case NTILE ->
          tile(
              minus(counter(SqlStdOperatorTable.ROW_NUMBER, window), one),
              partitionSize(window),
              over.getOperands().get(0));
      case CUME_DIST -> ratio(counter(SqlStdOperatorTable.COUNT, window), partitionSize(window));
      case PERCENT_RANK ->
          ratio(
              minus(counter(SqlStdOperatorTable.RANK, window), one),
              atLeastOne(minus(partitionSize(window), one)));
      case LAG, LEAD ->
          over.getOperands().size() < 3
              ? over
              : withOperands(
                  rex,
                  over,
                  List.of(
                      over.getOperands().get(0),
                      over.getOperands().get(1),
                      rex.makeAbstractCast(over.getType(), over.getOperands().get(2), false)));
      default -> over;
    };
  }

  /** The same window function of other operands. */
  static RexNode withOperands(RexBuilder rex, RexOver over, List<RexNode> operands) {
    RexWindow window = over.getWindow();
    return rex.makeOver(
        over.getType(),
        over.getAggOperator(),
        operands,
        window.partitionKeys,
        window.orderKeys,
        window.getLowerBound(),
        window.getUpperBound(),
        window.getExclude(),
        window.isRows(),
        true,
        false,
        false,
        false);
  }

  /**
   * The tile of the row at {@code index}: the first {@code rows % tiles} tiles have one row more.
   */
  private RexNode tile(RexNode index, RexNode rows, RexNode tiles) {
    RexNode small = call(SqlStdOperatorTable.DIVIDE, rows, tiles);
    RexNode large = call(SqlStdOperatorTable.PLUS, small, one);
    RexNode largeTiles = minus(rows, call(SqlStdOperatorTable.MULTIPLY, small, tiles));
    return call(
        SqlStdOperatorTable.PLUS,
        one,
        call(
            SqlStdOperatorTable.CASE,
            call(
                SqlStdOperatorTable.LESS_THAN,
                index,
                call(SqlStdOperatorTable.MULTIPLY, largeTiles, large)),
            call(SqlStdOperatorTable.DIVIDE, index, large),
            call(SqlStdOperatorTable.DIVIDE, minus(index, largeTiles), atLeastOne(small))));
  }

  /** Counts up to the current row, and for all but ROW_NUMBER its peers too. */
  private RexNode counter(SqlAggFunction function, RexWindow window) {
    return over(function, window, window.orderKeys, RexWindowBounds.CURRENT_ROW);
  }

  private RexNode partitionSize(RexWindow window) {
    return over(SqlStdOperatorTable.COUNT, window, List.of(), RexWindowBounds.UNBOUNDED_FOLLOWING);
  }

  private RexNode over(
      SqlAggFunction function,
      RexWindow window,
      List<RexFieldCollation> order,
      RexWindowBound end) {
    return rex.makeOver(
        rex.getTypeFactory().createSqlType(SqlTypeName.BIGINT),
        function,
        List.of(),
        window.partitionKeys,
        ImmutableList.copyOf(order),
        RexWindowBounds.UNBOUNDED_PRECEDING,
        end,
        function.equals(SqlStdOperatorTable.ROW_NUMBER),
        true,
        false,
        false,
        false);
  }

  private RexNode ratio(RexNode part, RexNode whole) {
    return call(
        SqlStdOperatorTable.DIVIDE,
        rex.makeCast(rex.getTypeFactory().createSqlType(SqlTypeName.DOUBLE), part),
        whole);
  }

  private RexNode atLeastOne(RexNode count) {
    return call(
        SqlStdOperatorTable.CASE, call(SqlStdOperatorTable.LESS_THAN, count, one), one, count);
  }

  private RexNode minus(RexNode left, RexNode right) {
    return call(SqlStdOperatorTable.MINUS, left, right);
  }

  private RexNode call(SqlOperator operator, RexNode... operands) {
    return rex.makeCall(operator, operands);
  }

  private static void refuseIf(boolean condition, String form, String advice) {
    if (condition) {
      throw StatementException.meaning(new Position(1, 1), form + " is not supported; " + advice);
    }
  }
}
