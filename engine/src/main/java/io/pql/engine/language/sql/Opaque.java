package io.pql.engine.language.sql;

import io.pql.engine.relational.Expr;
import java.util.List;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.type.OperandTypes;

/**
 * An expression in Calcite's algebra that Calcite cannot look into. Its simplifier and its
 * decorrelator have given wrong answers, and have nothing to work on this way.
 */
final class Opaque extends SqlFunction {
  /** Makes the expression, once the columns around it have their symbols. */
  interface Translation {
    Expr of(List<Expr> operands, PlanTranslator translator);
  }

  private final SqlNode written;
  private final Translation translation;

  /** The name must be unique in the statement. */
  Opaque(String name, SqlNode written, Translation translation) {
    super(
        name,
        SqlKind.OTHER_FUNCTION,
        null,
        null,
        OperandTypes.VARIADIC,
        SqlFunctionCategory.SYSTEM);
    this.written = written;
    this.translation = translation;
  }

  Expr translate(List<Expr> operands, PlanTranslator translator) {
    return SqlErrors.placing(written, () -> translation.of(operands, translator));
  }
}
