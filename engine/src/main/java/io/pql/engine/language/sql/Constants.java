package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import io.pql.engine.Execution;
import io.pql.engine.Oddities;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Casts;
import io.pql.engine.language.sql.function.Intervals;
import io.pql.engine.language.sql.function.SqlFunctions;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.value.DateParser;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIntervalLiteral;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUnknownLiteral;
import org.apache.calcite.sql.SqlUserDefinedTypeNameSpec;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.parser.SqlParserUtil;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidator;
import org.jspecify.annotations.Nullable;

/**
 * Lowers typed constants, such as dates and intervals, and the casts that make values of a type.
 */
final class Constants {
  /** The names that PostgreSQL and DuckDB have for types besides the standard's. */
  private static final Map<String, String> TYPE_NAMES =
      Splitter.on(' ')
          .withKeyValueSeparator('=')
          .split(
              "text=VARCHAR string=VARCHAR bpchar=VARCHAR name=VARCHAR float8=DOUBLE float4=REAL"
                  + " int2=SMALLINT int4=INTEGER int8=BIGINT long=BIGINT bool=BOOLEAN"
                  + " datetime=TIMESTAMP timestamptz=TIMESTAMP_WITH_LOCAL_TIME_ZONE");

  /** Calcite would allow two digits before the first separator of an interval. */
  private static final int INTERVAL_DIGITS = 9;

  /** The qualifier that is given to an interval without one, as in INTERVAL '2 days'. */
  static final String UNITS_IN_TEXT = "SECOND(" + INTERVAL_DIGITS + ", " + INTERVAL_DIGITS + ")";

  private final SqlValidator validator;
  private final SqlTypes types;
  private final Execution execution;

  Constants(SqlValidator validator, Execution execution) {
    this.execution = execution;
    this.validator = validator;
    this.types = (SqlTypes) validator.getTypeFactory();
  }

  SqlNode lower(SqlLiteral literal) {
    SqlParserPos place = literal.getParserPosition();
    if (literal.getValue() instanceof SqlIntervalLiteral.IntervalValue interval) {
      return interval(interval, place);
    }
    String tag =
        literal instanceof SqlUnknownLiteral unknown ? unknown.tag : literal.getTypeName().name();
    String text = String.valueOf(literal.getValue());
    if (tag.equals("UUID") || (tag.equals("DECIMAL") && literal instanceof SqlUnknownLiteral)) {
      return tag.equals("UUID")
          ? SqlLiteral.createCharString(UUID.fromString(text).toString(), place)
          : SqlLiteral.createExactNumeric(text, place);
    } else if (!tag.startsWith("DATE") && !tag.startsWith("TIME")) {
      return literal;
    }
    SqlTypeName type =
        tag.equals("DATE")
            ? SqlTypeName.DATE
            : tag.startsWith("TIMESTAMP") || tag.equals("DATETIME")
                ? (tag.length() > "TIMESTAMP".length()
                    ? SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE
                    : SqlTypeName.TIMESTAMP)
                : SqlTypeName.TIME;
    if (DateParser.parseTemporal(type == SqlTypeName.TIME ? "1970-01-01 " + text : text) == null) {
      throw new Unsupported(
          Oddities.quote(text)
              + " is not a valid "
              + tag
              + "; a timestamp is written as '2020-03-13 16:45:50.333'");
    }
    return cast(
        SqlLiteral.createCharString(text, place), types.createSqlType(type), false, false, place);
  }

  private SqlNode interval(SqlIntervalLiteral.IntervalValue written, SqlParserPos place) {
    SqlIntervalQualifier unit = written.getIntervalQualifier();
    Expr.Literal value;
    if (unit.getFractionalSecondPrecisionPreservingDefault() == INTERVAL_DIGITS
        && unit.getEndUnit() == null) {
      value = Intervals.parse(written.getIntervalLiteral());
      return SqlScalar.constant(value, types.of(value.type())).createCall(place);
    } else if (unit.getEndUnit() == null) {
      value =
          Intervals.parse(
              written.getIntervalLiteral()
                  + " "
                  + unit.getStartUnit()
                  + (written.getSign() < 0 ? " ago" : ""));
    } else {
      SqlIntervalQualifier wide =
          new SqlIntervalQualifier(
              unit.getStartUnit(),
              INTERVAL_DIGITS,
              unit.getEndUnit(),
              RelDataType.PRECISION_NOT_SPECIFIED,
              place);
      long bits =
          unit.isYearMonth()
              ? SqlParserUtil.intervalToMonths(written.getIntervalLiteral(), wide)
              : SqlParserUtil.intervalToMillis(written.getIntervalLiteral(), wide);
      value =
          new Expr.Literal(
              unit.isYearMonth() ? ValueType.MONTHS : ValueType.DURATION, written.getSign() * bits);
    }
    RelDataType declared = types.createSqlIntervalType(unit);
    return SqlScalar.constant(
            value, SqlTypes.valueType(declared) == value.type() ? declared : types.of(value.type()))
        .createCall(place);
  }

  /** The interval that a text gives. Only that of a literal can have months or calendar days. */
  SqlNode interval(SqlNode text, boolean isLenient, SqlParserPos place) {
    if (text instanceof SqlCharStringLiteral literal && !isLenient) {
      Expr value = Intervals.parse(literal.getValueAs(String.class));
      return SqlScalar.constant(value, types.of(value.type())).createCall(place);
    }
    return cast(text, types.of(ValueType.DURATION), false, isLenient, place);
  }

  /** If {@code isLenient}, a value that cannot be converted gives null. */
  SqlNode cast(SqlNode value, SqlNode target, boolean isLenient, SqlParserPos place) {
    if (target instanceof SqlIntervalQualifier unit) {
      return cast(value, types.createSqlIntervalType(unit), false, isLenient, place);
    }
    SqlDataTypeSpec type = (SqlDataTypeSpec) target;
    if (!(type.getTypeNameSpec() instanceof SqlUserDefinedTypeNameSpec)) {
      boolean hasSize =
          type.getTypeNameSpec() instanceof SqlBasicTypeNameSpec basic
              && basic.getPrecision() != RelDataType.PRECISION_NOT_SPECIFIED;
      RelDataType derived = type.deriveType(validator);
      if (derived.getSqlTypeName() == SqlTypeName.CHAR && derived.getPrecision() > 1) {
        execution.warn(
            "CHAR pads a text with spaces, which count in comparisons and lengths here and not in"
                + " PostgreSQL; VARCHAR adds none");
      }
      return derived.getSqlTypeName() == SqlTypeName.VARIANT
          ? FunctionLowering.coalesce().createCall(place, value)
          : cast(value, derived, hasSize, isLenient, place);
    }
    String name = type.getTypeName().toString().toLowerCase(Locale.ROOT);
    if (name.equals("interval")) {
      return interval(value, isLenient, place);
    } else if (!TYPE_NAMES.containsKey(name)) {
      throw SqlErrors.at(
          target,
          "there is no type "
              + name
              + SqlErrors.suggestion(
                  name,
                  Lists.concat(
                      TYPE_NAMES.keySet(),
                      List.of("integer", "bigint", "numeric", "varchar", "timestamp", "boolean"))));
    }
    return cast(
        value,
        types.createSqlType(SqlTypeName.valueOf(TYPE_NAMES.get(name))),
        false,
        isLenient,
        place);
  }

  private static SqlNode cast(
      SqlNode value, RelDataType type, boolean hasSize, boolean isLenient, SqlParserPos place) {
    UnaryOperator<FunctionEntry.Scalar> guard =
        isLenient ? Casts::orNull : UnaryOperator.identity();
    SqlScalar.Meaning meaning =
        (operands, site) -> {
          Expr converted = convert(operands.get(0), site.operands().get(0), type, guard);
          FunctionEntry.Scalar fitting = fitting(type, hasSize);
          return fitting == null ? converted : Exprs.call(guard.apply(fitting), converted);
        };
    return new SqlScalar(
            (isLenient ? "try_cast " : "cast ") + type + " " + hasSize,
            (operands, types) -> type,
            meaning)
        .createCall(place, value);
  }

  /** A number is so many of the last unit of an interval's type. */
  private static Expr convert(
      Expr value, RelDataType from, RelDataType to, UnaryOperator<FunctionEntry.Scalar> guard) {
    ValueType target = SqlTypes.valueType(to);
    if (value.type().isNumeric() && target.isInterval()) {
      return Casts.convert(
          SqlFunctions.call("*", value, new Expr.Literal(target, lastUnit(to))), target);
    } else if (value.type().isInterval() && target.isNumeric()) {
      Expr bits = new Expr.Form(Expr.Form.Kind.COALESCE, List.of(value), ValueType.INTEGER);
      return Casts.convert(
          SqlFunctions.call(
              "/",
              target == ValueType.INTEGER ? bits : Casts.convert(bits, target),
              Exprs.integer(lastUnit(from))),
          target);
    } else if (value.type().isInterval() && target == ValueType.TEXT) {
      TimeUnitRange units = requireNonNull(from.getIntervalQualifier()).timeUnitRange;
      return Casts.written(
          value,
          bits ->
              value.type() == ValueType.MONTHS
                  ? DateTimeUtils.intervalYearMonthToString(Math.toIntExact(bits), units)
                  : DateTimeUtils.intervalDayTimeToString(bits, units, from.getScale()));
    } else if (target == ValueType.COMPOSITE
        && value.type() == target
        && ItemTypes.differ(from, to)) {
      throw new Unsupported("the items of a collection cannot be cast together; cast each");
    }
    return Casts.convert(value, target, guard);
  }

  private static long lastUnit(RelDataType interval) {
    return interval.getSqlTypeName().getEndUnit().multiplier.longValue();
  }

  /** What keeps a value within a type's size, if anything must. A bare NUMERIC has none. */
  private static FunctionEntry.@Nullable Scalar fitting(RelDataType type, boolean hasSize) {
    SqlTypeName name = type.getSqlTypeName();
    return switch (name) {
      case TINYINT -> Casts.narrowing(name.name(), Byte.SIZE);
      case SMALLINT -> Casts.narrowing(name.name(), Short.SIZE);
      case INTEGER -> Casts.narrowing(name.name(), Integer.SIZE);
      case REAL -> Casts.toSinglePrecision();
      case DECIMAL -> hasSize ? Casts.scaling(type.getPrecision(), type.getScale()) : null;
      case CHAR -> Casts.cutting(type.getPrecision(), true);
      case VARCHAR -> hasSize ? Casts.cutting(type.getPrecision(), false) : null;
      case TIME, TIMESTAMP ->
          hasSize && type.getPrecision() < 3
              ? Casts.coarsening(SqlTypes.valueType(type), type.getPrecision())
              : null;
      default -> null;
    };
  }
}
