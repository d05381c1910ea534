package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.Execution;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlAsofJoin;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.sql.validate.SqlValidator;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the functions, operators and constants of a syntax tree by ours, before validation. What
 * is left to Calcite is the structure of queries, their names, and the connectives.
 */
final class Lowering extends SqlShuttle {
  private static final Set<String> NILADIC =
      Set.of("current_date", "current_time", "current_timestamp", "localtime", "localtimestamp");

  private final FunctionLowering functions;
  private final OperatorLowering operators;
  private final Constants constants;
  private final Cancellation cancellation;

  /** The validator wants to see that the conditions of an ASOF JOIN are comparisons. */
  private final Set<SqlNode> kept = Collections.newSetFromMap(new IdentityHashMap<>());

  Lowering(SqlValidator validator, String schema, Execution execution) {
    this.constants = new Constants(validator, execution);
    this.functions = new FunctionLowering(constants, schema, execution);
    this.operators = new OperatorLowering(constants, execution);
    this.cancellation = execution.cancellation();
  }

  @Override
  public @Nullable SqlNode visit(SqlLiteral literal) {
    return SqlErrors.placing(literal, () -> constants.lower(literal));
  }

  @Override
  public @Nullable SqlNode visit(SqlIdentifier name) {
    return name.isSimple()
            && !name.isComponentQuoted(0)
            && NILADIC.contains(name.getSimple().toLowerCase(Locale.ROOT))
        ? FunctionLowering.call(name.getSimple(), name.getParserPosition(), List.of())
        : name;
  }

  @Override
  public @Nullable SqlNode visit(SqlCall written) {
    cancellation.check();
    if (written.getKind() == SqlKind.ITEM && SelectLowering.isMarker(written.operand(1), "$cast")) {
      SqlCall cast = written.<SqlCall>operand(1).operand(0);
      SqlParserPos place = written.getParserPosition();
      return SqlErrors.placing(
          written,
          () ->
              constants.cast(
                  requireNonNull(written.<SqlNode>operand(0).accept(this)),
                  cast.operand(1),
                  false,
                  place));
    } else if (written instanceof SqlAsofJoin join) {
      keep(join.getMatchCondition());
      keep(join.getCondition());
    } else if (written instanceof SqlJoin join
        && join.getCondition() != null
        && join.getCondition().isA(SqlKind.QUERY)) {
      // Calcite takes a bare subquery here for a table, and loses count of the join's columns.
      SqlParserPos place = join.getCondition().getParserPosition();
      join.setOperand(
          join.operandCount() - 1,
          SqlStdOperatorTable.AND.createCall(
              place, join.getCondition(), SqlLiteral.createBoolean(true, place)));
    } else if (written.getKind() == SqlKind.OVER
        && written.operand(0) instanceof SqlCall function) {
      written.setOperand(
          0,
          function.getOperator() instanceof SqlAggregate
              ? function
              : AggregateLowering.lower(function));
    }
    SqlCall whole =
        written instanceof SqlOrderBy || written instanceof SqlSelect
            ? SelectLowering.lower(written)
            : AggregateLowering.applies(written) ? AggregateLowering.lower(written) : written;
    SqlCall call = (SqlCall) requireNonNull(super.visit(whole));
    if (kept.contains(written)
        || call.getOperator() instanceof SqlScalar
        || call.getOperator() instanceof SqlAggregate) {
      return call;
    }
    return SqlErrors.placing(
        call,
        () ->
            call.getOperator() instanceof SqlFunction
                ? functions.lower(call)
                : operators.lower(call));
  }

  private void keep(@Nullable SqlNode condition) {
    kept.add(condition);
    if (condition != null && condition.getKind() == SqlKind.AND) {
      ((SqlCall) condition).getOperandList().forEach(this::keep);
    }
  }
}
