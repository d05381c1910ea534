package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Locale;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlShuttle;
import org.jspecify.annotations.Nullable;

/** Rewrites, before validation, forms that Calcite 1.42 lacks or gives the wrong type. */
final class SyntaxRepairs extends SqlShuttle {
  private static final BigDecimal LARGEST_COUNT = BigDecimal.valueOf(Integer.MAX_VALUE / 2);

  @Override
  public @Nullable SqlNode visit(SqlCall original) {
    SqlCall call = (SqlCall) requireNonNull(super.visit(original));
    SqlParserPos place = call.getParserPosition();
    if (call instanceof SqlOrderBy order) {
      return new SqlOrderBy(
          place, order.query, order.orderList, clamped(order.offset), clamped(order.fetch));
    }
    String name = call.getOperator().getName().toUpperCase(Locale.ROOT);
    int operands = call.operandCount();
    if (name.equals("NOW") && operands == 0) {
      return new SqlIdentifier("LOCALTIMESTAMP", place);
    } else if ((name.equals("LAG") || name.equals("LEAD")) && operands == 3) {
      // Calcite takes the result for never null if the default is not.
      call.setOperand(
          2,
          SqlCase.createSwitched(
              place,
              null,
              SqlNodeList.of(SqlLiteral.createBoolean(true, place)),
              SqlNodeList.of((SqlNode) call.operand(2)),
              null));
    } else if (name.matches("COVAR_.*|REGR_S..")) {
      for (int i = 0; i < operands; i++) {
        call.setOperand(
            i,
            SqlStdOperatorTable.CAST.createCall(
                place,
                (SqlNode) call.operand(i),
                new SqlDataTypeSpec(new SqlBasicTypeNameSpec(SqlTypeName.DOUBLE, place), place)));
      }
    } else if (name.equals("TIMESTAMPDIFF")
        && operands == 3
        && call.operand(0) instanceof SqlIntervalQualifier unit
        && "MILLISECOND"
            .equalsIgnoreCase(
                unit.timeFrameName == null ? unit.getUnit().name() : unit.timeFrameName)) {
      // Calcite counts whole seconds, in an INTEGER.
      return SqlStdOperatorTable.MINUS.createCall(
          place,
          Timestamps.EPOCH_MILLIS.createCall(place, (SqlNode) call.operand(2)),
          Timestamps.EPOCH_MILLIS.createCall(place, (SqlNode) call.operand(1)));
    }
    return call;
  }

  /** Programs pass the largest long for "no limit". Calcite counts in ints, and adds the two. */
  private static @Nullable SqlNode clamped(@Nullable SqlNode count) {
    return count instanceof SqlNumericLiteral number
            && number.getValueAs(BigDecimal.class).compareTo(LARGEST_COUNT) > 0
        ? SqlLiteral.createExactNumeric(LARGEST_COUNT.toString(), count.getParserPosition())
        : count;
  }
}
