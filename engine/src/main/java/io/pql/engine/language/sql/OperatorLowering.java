package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Casts;
import io.pql.engine.language.sql.function.CollectionFunctions;
import io.pql.engine.language.sql.function.Comparisons;
import io.pql.engine.language.sql.function.Overloads;
import io.pql.engine.language.sql.function.SqlFunctions;
import io.pql.engine.language.sql.function.Unit;
import io.pql.engine.language.sql.function.UnitFunctions;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Expr.Form;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlBetweenOperator;
import org.apache.calcite.sql.fun.SqlLikeOperator;
import org.apache.calcite.sql.fun.SqlLiteralChainOperator;
import org.apache.calcite.sql.fun.SqlPosixRegexOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Replaces the operators that convert their operands or compute with them. */
final class OperatorLowering {
  private final Constants constants;
  private final Execution execution;

  OperatorLowering(Constants constants, Execution execution) {
    this.constants = constants;
    this.execution = execution;
  }

  SqlNode lower(SqlCall call) {
    SqlOperator operator = call.getOperator();
    SqlParserPos place = call.getParserPosition();
    List<SqlNode> operands = call.getOperandList();
    return switch (call.getKind()) {
      case CAST -> constants.cast(operands.get(0), operands.get(1), false, place);
      case PLUS, MINUS, TIMES, MOD ->
          operands.size() == 3
              ? difference(call)
              : arithmetic(operator.getName()).createCall(place, operands);
      case DIVIDE ->
          SelectLowering.isMarker(operands.get(1), "$zone")
              ? atTimeZone(call)
              : arithmetic("/").createCall(place, operands);
      case MINUS_PREFIX -> FunctionLowering.call("negate", place, operands);
      case INTERVAL ->
          arithmetic("*")
              .createCall(
                  place,
                  operands.get(0),
                  constants.interval(
                      SqlLiteral.createCharString(
                          "1 " + FunctionLowering.unit(operands.get(1)), place),
                      false,
                      place));
      case EQUALS,
          NOT_EQUALS,
          LESS_THAN,
          LESS_THAN_OR_EQUAL,
          GREATER_THAN,
          GREATER_THAN_OR_EQUAL,
          IS_DISTINCT_FROM,
          IS_NOT_DISTINCT_FROM ->
          test(call.getKind().name(), values -> requireNonNull(Forms.of(call.getKind(), values)))
              .createCall(place, operands);
      case BETWEEN ->
          negated(
              ((SqlBetweenOperator) operator).isNegated(),
              between(((SqlBetweenOperator) operator).flag).createCall(place, operands));
      case IN, NOT_IN, SOME, ALL -> operands.get(1).isA(SqlKind.QUERY) ? call : quantified(call);
      case LITERAL_CHAIN -> SqlLiteralChainOperator.concatenateOperands(call);
      case ARRAY_VALUE_CONSTRUCTOR, MULTISET_VALUE_CONSTRUCTOR ->
          collection(call.getKind()).createCall(place, operands);
      default -> ofText(call);
    };
  }

  private static SqlNode ofText(SqlCall call) {
    SqlParserPos place = call.getParserPosition();
    List<SqlNode> operands = call.getOperandList();
    if (call.getOperator() instanceof SqlLikeOperator like) {
      String name =
          like.getKind() == SqlKind.SIMILAR
              ? "similar to"
              : like.getKind() == SqlKind.RLIKE
                  ? "regexp_like"
                  : like.isCaseSensitive() ? "like" : "ilike";
      return negated(like.isNegated(), FunctionLowering.call(name, place, operands));
    } else if (call.getOperator() instanceof SqlPosixRegexOperator regex) {
      SqlNode flags = SqlLiteral.createCharString(regex.isCaseSensitive() ? "c" : "i", place);
      return negated(
          regex.isNegated(),
          FunctionLowering.call(
              "regexp_like", place, List.of(operands.get(0), operands.get(1), flags)));
    }
    return switch (call.getOperator().getName()) {
      case "||" -> Concatenation.operator().createCall(place, operands);
      case "&" -> FunctionLowering.call("bitand", place, operands);
      case "^" -> FunctionLowering.call("bitxor", place, operands);
      case "<<" -> FunctionLowering.call("leftshift", place, operands);
      default -> call;
    };
  }

  private static SqlNode negated(boolean isNegated, SqlNode test) {
    return isNegated ? SqlStdOperatorTable.NOT.createCall(test.getParserPosition(), test) : test;
  }

  private static SqlScalar test(String name, Function<List<Expr>, Expr> meaning) {
    return new SqlScalar(
        name, SqlScalar.TRUTH, (operands, site) -> meaning.apply(site.unified(operands)));
  }

  static SqlScalar arithmetic(String symbol) {
    List<FunctionEntry> entries = SqlFunctions.TABLE.named(symbol);
    SqlScalar.Typing typing =
        (written, types) -> {
          List<RelDataType> operands =
              withoutText(symbol, written, SqlTypes::valueType, (text, other) -> other);
          FunctionEntry entry = Overloads.choose(entries, SqlTypes.valueTypes(operands));
          boolean isExact =
              entry.result() == ValueType.INTEGER || entry.result() == ValueType.DECIMAL;
          return isExact && operands.stream().allMatch(SqlTypeUtil::isNumeric)
              ? exactType(symbol, operands.get(0), operands.get(1), types)
              : types.resultOf(entry, operands);
        };
    return new SqlScalar(
        symbol,
        typing,
        (operands, site) ->
            Overloads.call(
                entries,
                withoutText(
                    symbol,
                    operands,
                    Expr::type,
                    (text, other) -> Casts.convert(text, other.type()))));
  }

  /**
   * A text or a null beside a number has that number's type; a text minus a date, or the reverse,
   * is of two dates.
   */
  private static <T> List<T> withoutText(
      String symbol, List<T> operands, Function<T, ValueType> type, BinaryOperator<T> convert) {
    List<T> result = new ArrayList<>(operands);
    for (int i = 0; i < 2 && operands.size() == 2; i++) {
      ValueType own = type.apply(operands.get(i));
      ValueType other = type.apply(operands.get(1 - i));
      if (((own == ValueType.TEXT || own == ValueType.NULL) && other.isNumeric())
          || (own == ValueType.TEXT && other == ValueType.DATE && symbol.equals("-"))) {
        result.set(i, convert.apply(operands.get(i), operands.get(1 - i)));
      }
    }
    return result;
  }

  private static RelDataType exactType(
      String symbol, RelDataType left, RelDataType right, SqlTypes types) {
    RelDataTypeSystem rules = types.getTypeSystem();
    RelDataType decimal =
        switch (symbol) {
          case "*" -> rules.deriveDecimalMultiplyType(types, left, right);
          case "/" -> rules.deriveDecimalDivideType(types, left, right);
          case "%" -> rules.deriveDecimalModType(types, left, right);
          default -> rules.deriveDecimalPlusType(types, left, right);
        };
    boolean isDecimal = SqlTypeUtil.isDecimal(left) || SqlTypeUtil.isDecimal(right);
    if (isDecimal) {
      return decimal != null && SqlTypeUtil.isDecimal(decimal) ? decimal : types.decimal(0);
    }
    return symbol.equals("%") ? right : types.common(List.of(left, right));
  }

  static boolean isQualifiedDifference(SqlNode node) {
    return node instanceof SqlCall call
        && call.getOperator().getName().startsWith("difference in ");
  }

  /** The standard's {@code (a - b) DAY}. */
  private static SqlNode difference(SqlCall call) {
    SqlIntervalQualifier unit = call.operand(2);
    SqlScalar.Meaning meaning =
        (both, site) -> {
          Expr amount =
              Overloads.call(
                  UnitFunctions.elapsed(unit.isYearMonth() ? Unit.MONTH : Unit.MILLISECOND),
                  List.of(both.get(1), both.get(0)));
          return new Form(Form.Kind.COALESCE, List.of(amount), site.result());
        };
    return new SqlScalar(
            "difference in " + unit.typeName(),
            (both, types) -> types.createSqlIntervalType(unit),
            meaning)
        .createCall(call.getParserPosition(), call.getOperandList().subList(0, 2));
  }

  /** As in PostgreSQL, it turns a TIMESTAMP into one with a zone, and one with a zone back. */
  private SqlNode atTimeZone(SqlCall call) {
    Predicate<RelDataType> hasZone =
        type ->
            type.getSqlTypeName() == SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE
                || type.getSqlTypeName() == SqlTypeName.TIMESTAMP_TZ;
    SqlScalar.Meaning meaning =
        (operands, site) -> {
          boolean isInstant = hasZone.test(site.operands().get(0));
          if (!isInstant && !Exprs.isConstant(operands.get(0)) && !isOwnZone(operands.get(1))) {
            execution.warn(
                "AT TIME ZONE takes what this connection's clocks show at a TIMESTAMP for a time in"
                    + " the other zone; for what the clocks there show, write t::timestamptz AT"
                    + " TIME ZONE");
          }
          return Overloads.call(
              SqlFunctions.TABLE.named(isInstant ? "$reading_in" : "$instant_in"), operands);
        };
    return new SqlScalar(
            "at time zone",
            (operands, types) ->
                types.createSqlType(
                    hasZone.test(operands.get(0))
                        ? SqlTypeName.TIMESTAMP
                        : SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE),
            meaning)
        .createCall(
            call.getParserPosition(),
            Lists.concat(
                List.<SqlNode>of(call.operand(0)), call.<SqlCall>operand(1).getOperandList()));
  }

  private boolean isOwnZone(Expr zone) {
    return zone.equals(
        Exprs.text(
            execution.zone().normalized().equals(ZoneOffset.UTC)
                ? "UTC"
                : execution.zone().getId()));
  }

  private static SqlScalar between(SqlBetweenOperator.Flag flag) {
    return test(
        "between " + flag,
        values -> {
          BiFunction<Integer, Integer, Expr> within =
              (low, high) ->
                  Exprs.and(
                      List.of(
                          Comparisons.compare(
                              Form.Kind.GREATER_OR_EQUAL, values.get(0), values.get(low)),
                          Comparisons.compare(
                              Form.Kind.LESS_OR_EQUAL, values.get(0), values.get(high))));
          return flag == SqlBetweenOperator.Flag.SYMMETRIC
              ? Exprs.or(List.of(within.apply(1, 2), within.apply(2, 1)))
              : within.apply(1, 2);
        });
  }

  /** IN, ANY or ALL of a list or an array. */
  private static SqlNode quantified(SqlCall call) {
    Quantifier quantifier = Quantifier.of(call.getOperator());
    boolean takesArray = call.getOperator() instanceof SqlQuantifyOperator;
    SqlScalar.Meaning meaning =
        (written, site) -> {
          List<Expr> operands =
              written.get(0).type() == ValueType.COMPOSITE ? site.unified(written) : written;
          RelDataType item =
              takesArray && operands.size() == 2 ? site.operands().get(1).getComponentType() : null;
          return item == null
              ? quantifier.overList(operands.get(0), operands.subList(1, operands.size()))
              : quantifier.overArray(operands.get(0), operands.get(1), SqlTypes.valueType(item));
        };
    List<SqlNode> values =
        call.operand(1) instanceof SqlNodeList list ? list : List.of(call.<SqlNode>operand(1));
    return new SqlScalar(call.getOperator().getName(), SqlScalar.TRUTH, meaning)
        .createCall(
            call.getParserPosition(), Lists.concat(List.<SqlNode>of(call.operand(0)), values));
  }

  private static SqlScalar collection(SqlKind kind) {
    SqlScalar.Typing typing =
        (items, types) -> {
          RelDataType item =
              types.nullable(items.isEmpty() ? types.of(ValueType.TEXT) : types.common(items));
          return kind == SqlKind.ARRAY_VALUE_CONSTRUCTOR
              ? types.createArrayType(item, -1)
              : types.createMultisetType(item, -1);
        };
    return new SqlScalar(
        kind.name(),
        typing,
        (items, site) -> {
          RelDataType item = requireNonNull(site.type().getComponentType());
          return CollectionFunctions.collection(
              ItemTypes.convert(items, site.operands(), item),
              List.of(SqlTypes.valueType(item)),
              false);
        });
  }
}
