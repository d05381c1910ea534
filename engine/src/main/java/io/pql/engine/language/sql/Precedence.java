package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlShuttle;
import org.jspecify.annotations.Nullable;

/**
 * Regroups what Calcite's parser ranks otherwise than PostgreSQL and DuckDB. There, {@code ||} and
 * {@code &} bind less tightly than arithmetic, so {@code 'step ' || n + 1} is no sum, and a comma
 * less tightly than a join.
 */
final class Precedence extends SqlShuttle {
  private static final Set<SqlKind> ARITHMETIC =
      EnumSet.of(SqlKind.PLUS, SqlKind.MINUS, SqlKind.TIMES, SqlKind.DIVIDE, SqlKind.MOD);

  private static final Set<SqlOperator> LOOSE =
      Set.of(SqlStdOperatorTable.CONCAT, SqlStdOperatorTable.BITAND_OPERATOR);

  @Override
  public @Nullable SqlNode visit(SqlCall written) {
    SqlCall call = (SqlCall) requireNonNull(super.visit(written));
    if (call instanceof SqlJoin join) {
      return JoinSyntax.regroup(join);
    }
    return call.isA(ARITHMETIC)
            && call.operandCount() == 2
            && call.getOperandList().stream().anyMatch(Precedence::isBareAndLoose)
        ? apply(call.getOperator(), call.operand(0), call.operand(1))
            .clone(call.getParserPosition())
        : call;
  }

  /** Applies an operator to the two values that stand next to it in the text. */
  private static SqlNode apply(SqlOperator operator, SqlNode left, SqlNode right) {
    if (isBareAndLoose(right)) {
      SqlCall both = (SqlCall) right;
      return call(both.getOperator(), apply(operator, left, both.operand(0)), both.operand(1));
    } else if (isBareAndLoose(left)) {
      SqlCall both = (SqlCall) left;
      return call(both.getOperator(), both.operand(0), apply(operator, both.operand(1), right));
    }
    return call(operator, left, right);
  }

  private static SqlNode call(SqlOperator operator, SqlNode left, SqlNode right) {
    return operator.createCall(SqlParserPos.sum(List.of(left, right)), left, right);
  }

  /** Parentheses leave no node, but the place of what they enclose takes them in. */
  private static boolean isBareAndLoose(SqlNode node) {
    return node instanceof SqlCall call
        && LOOSE.contains(call.getOperator())
        && call.getParserPosition().equals(SqlParserPos.sum(call.getOperandList()));
  }
}
