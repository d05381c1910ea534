package io.pql.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Oddities;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.value.ValueText;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** Our types and values as Spark's. */
final class SparkTypes {
  private static final int DECIMAL_DIGITS = 38;

  private SparkTypes() {}

  static DataType of(ResultColumn column) {
    return switch (column.type()) {
      case VARCHAR, TIME -> DataTypes.StringType;
      case BIGINT -> DataTypes.LongType;
      case DOUBLE -> DataTypes.DoubleType;
      case BOOLEAN -> DataTypes.BooleanType;
      case TIMESTAMP -> DataTypes.TimestampType;
      case SMALLINT, INTEGER -> DataTypes.IntegerType;
      case DATE -> DataTypes.DateType;
      case DECIMAL ->
          DataTypes.createDecimalType(DECIMAL_DIGITS, Math.min(DECIMAL_DIGITS, column.scale()));
    };
  }

  /** Fails if the value is not of the field's type, which only a user's schema can cause. */
  static void put(Object value, StructField field, WritableColumnVector out, int row) {
    DataType type = field.dataType();
    if (type instanceof StringType) {
      out.putByteArray(row, ValueText.of(value).getBytes(UTF_8));
    } else if (value instanceof Long whole && type.equals(DataTypes.LongType)) {
      out.putLong(row, whole);
    } else if (value instanceof Number number && type.equals(DataTypes.DoubleType)) {
      out.putDouble(row, number.doubleValue());
    } else if (value instanceof Instant instant && type.equals(DataTypes.TimestampType)) {
      out.putLong(row, Math.multiplyExact(instant.toEpochMilli(), 1000));
    } else if (value instanceof Boolean truth && type.equals(DataTypes.BooleanType)) {
      out.putBoolean(row, truth);
    } else if (value instanceof Number number
        && type.equals(DataTypes.IntegerType)
        && number.doubleValue() == number.intValue()) {
      out.putInt(row, number.intValue());
    } else if (value instanceof LocalDate date && type.equals(DataTypes.DateType)) {
      out.putInt(row, (int) date.toEpochDay());
    } else if (value instanceof BigDecimal exact && type instanceof DecimalType decimal) {
      out.putDecimal(
          row, Decimal.apply(exact, decimal.precision(), decimal.scale()), decimal.precision());
    } else {
      throw new IllegalArgumentException(
          "the column "
              + field.name()
              + " has the value "
              + Oddities.quote(ValueText.of(value))
              + ", which is no "
              + type.simpleString());
    }
  }
}
