package io.pql.engine.language.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.result.ColumnType;
import io.pql.engine.result.ResultColumn;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.rel.type.RelRecordType;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Calcite's types as we want them, and how they and their values map to ours. */
final class SqlTypes extends JavaTypeFactoryImpl {
  private static final int DECIMAL_DIGITS = 38;
  private static final int MILLIS = 3;

  SqlTypes() {
    super(new TypeSystem());
  }

  @Override
  public Charset getDefaultCharset() {
    return UTF_8;
  }

  /** Calcite would make Java fields of a row's column names, which are text from users and logs. */
  @Override
  public java.lang.reflect.Type getJavaClass(RelDataType type) {
    if (type.getSqlTypeName() == SqlTypeName.ROW && type instanceof RelRecordType) {
      RelDataTypeFactory.Builder renamed = builder();
      type.getFieldList().forEach(field -> renamed.add("f" + field.getIndex(), field.getType()));
      return super.getJavaClass(renamed.build());
    }
    return super.getJavaClass(type);
  }

  static RelDataType rowType(List<ResultColumn> columns, RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder row = factory.builder();
    for (ResultColumn column : columns) {
      row.add(
          column.label(),
          factory.createTypeWithNullability(
              factory.createSqlType(SqlTypeName.valueOf(column.type().name())), column.nullable()));
    }
    return row.build();
  }

  static ColumnType columnType(RelDataType type) {
    return switch (type.getSqlTypeName()) {
      case BOOLEAN -> ColumnType.BOOLEAN;
      case TINYINT, SMALLINT -> ColumnType.SMALLINT;
      case INTEGER -> ColumnType.INTEGER;
      case BIGINT -> ColumnType.BIGINT;
      case DECIMAL -> ColumnType.DECIMAL;
      case REAL, FLOAT, DOUBLE -> ColumnType.DOUBLE;
      case DATE -> ColumnType.DATE;
      case TIME -> ColumnType.TIME;
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE, TIMESTAMP_TZ -> ColumnType.TIMESTAMP;
      default -> ColumnType.VARCHAR;
    };
  }

  /** One of the engine's values as generated code expects it. */
  static @Nullable Object toCalcite(@Nullable Object value) {
    return value instanceof Instant instant ? (Object) instant.toEpochMilli() : value;
  }

  /** A value from generated code as {@link #columnType} promises it. */
  static Object fromCalcite(Object value, RelDataType type) {
    if (!(value instanceof Number number)) {
      return value instanceof Boolean
          ? value
          : value instanceof Object[] row ? Arrays.deepToString(row) : value.toString();
    }
    return switch (columnType(type)) {
      case SMALLINT, INTEGER -> number.intValue();
      case BIGINT -> number.longValue();
      case DOUBLE -> number.doubleValue();
      case DECIMAL ->
          new BigDecimal(number.toString())
              .setScale(Math.max(0, type.getScale()), RoundingMode.HALF_UP);
      case DATE -> LocalDate.ofEpochDay(number.longValue());
      case TIME -> LocalTime.MIDNIGHT.plus(Duration.ofMillis(number.longValue()));
      case TIMESTAMP -> Instant.ofEpochMilli(number.longValue());
      case VARCHAR, BOOLEAN -> intervalText(number, type.getSqlTypeName());
    };
  }

  private static String intervalText(Number amount, SqlTypeName type) {
    if (SqlTypeName.DAY_INTERVAL_TYPES.contains(type)) {
      return Duration.ofMillis(amount.longValue()).toString();
    }
    return SqlTypeName.YEAR_INTERVAL_TYPES.contains(type)
        ? Period.ofMonths(amount.intValue()).toString()
        : amount.toString();
  }

  private static final class TypeSystem extends RelDataTypeSystemImpl {
    @Override
    public int getDefaultPrecision(SqlTypeName type) {
      return type == SqlTypeName.TIMESTAMP || type == SqlTypeName.TIME
          ? MILLIS
          : super.getDefaultPrecision(type);
    }

    @Override
    public int getMaxPrecision(SqlTypeName type) {
      return type == SqlTypeName.DECIMAL
          ? DECIMAL_DIGITS
          : SqlTypeName.CHAR_TYPES.contains(type)
              ? ColumnType.TEXT_LENGTH
              : super.getMaxPrecision(type);
    }

    /** Other databases round where Calcite would cut off. */
    @Override
    public RoundingMode roundingMode() {
      return RoundingMode.HALF_UP;
    }

    /** Otherwise CASE pads its shorter strings with spaces. */
    @Override
    public boolean shouldConvertRaggedUnionTypesToVarying() {
      return true;
    }

    @Override
    public RelDataType deriveSumType(RelDataTypeFactory factory, RelDataType argument) {
      return SqlTypeUtil.isIntType(argument)
          ? like(argument, SqlTypeName.BIGINT, factory)
          : super.deriveSumType(factory, argument);
    }

    /** Otherwise the average of 1 and 2 is 1. */
    @Override
    public RelDataType deriveAvgAggType(RelDataTypeFactory factory, RelDataType argument) {
      return SqlTypeUtil.isNumeric(argument)
          ? like(argument, SqlTypeName.DOUBLE, factory)
          : argument;
    }

    @Override
    public RelDataType deriveCovarType(
        RelDataTypeFactory factory, RelDataType first, RelDataType second) {
      return factory.createTypeWithNullability(factory.createSqlType(SqlTypeName.DOUBLE), true);
    }

    private static RelDataType like(
        RelDataType model, SqlTypeName type, RelDataTypeFactory factory) {
      return factory.createTypeWithNullability(factory.createSqlType(type), model.isNullable());
    }
  }
}
