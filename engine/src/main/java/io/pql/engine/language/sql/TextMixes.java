package io.pql.engine.language.sql;

import com.google.common.primitives.Doubles;
import io.pql.engine.Execution;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Lists;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql.validate.implicit.TypeCoercionImpl;
import org.jspecify.annotations.Nullable;

/**
 * Warns where numbers become text because they meet a quoted number, which PostgreSQL would read as
 * a number. A word beside numbers is plainly meant as text.
 */
final class TextMixes extends TypeCoercionImpl {
  private final Execution execution;

  TextMixes(RelDataTypeFactory types, SqlValidator validator, Execution execution) {
    super(types, validator);
    this.execution = execution;
  }

  /** For the functions of our own that choose among some values. */
  static void check(String function, List<Expr> values, Execution execution) {
    if (values.stream().anyMatch(value -> value.type().isNumeric())
        && values.stream()
            .anyMatch(
                value -> value instanceof Expr.Literal literal && isNumber(literal.value()))) {
      warn(function, execution);
    }
  }

  @Override
  public boolean caseOrEquivalentCoercion(SqlCallBinding call) {
    if (call.getCall() instanceof SqlCase choice) {
      List<SqlNode> values =
          Lists.concat(choice.getThenOperands(), Collections.singleton(choice.getElseOperand()));
      if (values.stream()
              .anyMatch(value -> SqlTypeUtil.isNumeric(SqlTypeUtil.deriveType(call, value)))
          && values.stream()
              .anyMatch(
                  value ->
                      value instanceof SqlCharStringLiteral text
                          && isNumber(text.getValueAs(String.class)))) {
        warn("CASE", execution);
      }
    }
    return super.caseOrEquivalentCoercion(call);
  }

  /** What the texts of a set operation's other input are is not known here. */
  @Override
  public boolean rowTypeCoercion(
      @Nullable SqlValidatorScope scope, SqlNode query, int column, RelDataType target) {
    SqlValidatorNamespace rows = validator.getNamespace(query);
    if (rows != null
        && SqlTypeUtil.isCharacter(target)
        && SqlTypeUtil.isNumeric(rows.getRowType().getFieldList().get(column).getType())) {
      warn("a column", execution);
    }
    return super.rowTypeCoercion(scope, query, column, target);
  }

  private static boolean isNumber(@Nullable Object value) {
    return value instanceof String text && Doubles.tryParse(text) != null;
  }

  private static void warn(String what, Execution execution) {
    execution.warn(
        what
            + " of numbers and a text is a text, which sorts '10' before '9'; write the number"
            + " without quotes, or cast the numbers to text");
  }
}
