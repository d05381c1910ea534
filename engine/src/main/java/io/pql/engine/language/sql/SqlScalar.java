package io.pql.engine.language.sql;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Overloads;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Lists;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;

/**
 * One of our scalar functions or operators in Calcite's syntax tree. Calcite asks it for its type,
 * and neither converts its operands nor reasons about it. Two are the same if their names are.
 */
final class SqlScalar extends SqlFunction {
  /** Either method may throw {@link Unsupported}. */
  interface Typing {
    RelDataType of(List<RelDataType> operands, SqlTypes types);
  }

  /** The types that validation gave to a call and to its operands. */
  record Site(RelDataType type, List<RelDataType> operands, SqlTypes types) {
    ValueType result() {
      return SqlTypes.valueType(type);
    }

    /** The operands, as {@link ItemTypes#unify} gives them. */
    List<Expr> unified(List<Expr> values) {
      return ItemTypes.unify(values, operands, types);
    }
  }

  /** What a call computes. */
  interface Meaning {
    Expr of(List<Expr> operands, Site site);
  }

  static final Typing TRUTH = (operands, types) -> types.of(ValueType.BOOLEAN);

  final Meaning meaning;
  private final Typing typing;
  private final boolean isNullable;

  SqlScalar(String name, Typing typing, Meaning meaning) {
    this(name, typing, meaning, true);
  }

  private SqlScalar(String name, Typing typing, Meaning meaning, boolean isNullable) {
    super(
        name,
        SqlKind.OTHER_FUNCTION,
        null,
        null,
        OperandTypes.VARIADIC,
        SqlFunctionCategory.SYSTEM);
    this.typing = typing;
    this.meaning = meaning;
    this.isNullable = isNullable;
  }

  static SqlScalar constant(Expr value, RelDataType type) {
    String name = type + " " + (value instanceof Expr.Literal ? value : value.operands());
    return new SqlScalar(
        name,
        (operands, types) -> type,
        (operands, site) -> value,
        value instanceof Expr.Literal literal && literal.value() instanceof Double);
  }

  /** The one of some entries that fits the operands. */
  static SqlScalar of(List<? extends FunctionEntry> entries) {
    return new SqlScalar(
        entries.get(0).name(),
        typing(entries),
        (operands, site) -> Overloads.call(entries, operands));
  }

  static Typing typing(List<? extends FunctionEntry> entries) {
    return (operands, types) ->
        types.resultOf(Overloads.choose(entries, SqlTypes.valueTypes(operands)), operands);
  }

  @Override
  public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    List<RelDataType> operands =
        Lists.map(call.getOperandList(), operand -> validator.deriveType(scope, operand));
    SqlTypes types = (SqlTypes) validator.getTypeFactory();
    return types.createTypeWithNullability(
        SqlErrors.placing(call, () -> typing.of(operands, types)), isNullable);
  }
}
