package io.pql.engine.language.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Comparisons;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.relational.Lists;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.ResultColumn;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeFactoryImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Calcite's types as we want them, and how they map to ours. */
final class SqlTypes extends SqlTypeFactoryImpl {
  private static final int DECIMAL_DIGITS = 38;
  private static final int MILLIS = 3;

  SqlTypes() {
    super(new TypeSystem());
  }

  @Override
  public Charset getDefaultCharset() {
    return UTF_8;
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

  static ValueType valueType(RelDataType type) {
    SqlTypeName name = type.getSqlTypeName();
    return switch (name) {
      case BOOLEAN -> ValueType.BOOLEAN;
      case TINYINT, SMALLINT, INTEGER, BIGINT -> ValueType.INTEGER;
      case DECIMAL -> ValueType.DECIMAL;
      case REAL, FLOAT, DOUBLE -> ValueType.NUMBER;
      case CHAR, VARCHAR, BINARY, VARBINARY, UUID -> ValueType.TEXT;
      case DATE -> ValueType.DATE;
      case TIME, TIME_WITH_LOCAL_TIME_ZONE, TIME_TZ -> ValueType.TIME;
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE, TIMESTAMP_TZ -> ValueType.TIMESTAMP;
      case INTERVAL_DAY -> ValueType.DAYS;
      case ARRAY, MULTISET, MAP, ROW -> ValueType.COMPOSITE;
      case NULL -> ValueType.NULL;
      default -> {
        if (!SqlTypeUtil.isInterval(type)) {
          throw new Unsupported("the type " + name + " is not supported");
        }
        yield name.isYearMonth() ? ValueType.MONTHS : ValueType.DURATION;
      }
    };
  }

  static List<ValueType> valueTypes(List<RelDataType> types) {
    return Lists.map(types, SqlTypes::valueType);
  }

  /** The types of the fields, items, or keys and values of a composite; none for any other. */
  static List<RelDataType> parts(RelDataType composite) {
    return composite.isStruct()
        ? Lists.map(composite.getFieldList(), RelDataTypeField::getType)
        : Stream.of(composite.getComponentType(), composite.getKeyType(), composite.getValueType())
            .filter(Objects::nonNull)
            .toList();
  }

  /** The widest type with such values; for a composite, an array of texts. */
  RelDataType of(ValueType type) {
    return switch (type) {
      case INTEGER -> createSqlType(SqlTypeName.BIGINT);
      case SMALL_INTEGER -> createSqlType(SqlTypeName.INTEGER);
      case DECIMAL -> decimal(0);
      case NUMBER -> createSqlType(SqlTypeName.DOUBLE);
      case TEXT -> createSqlType(SqlTypeName.VARCHAR);
      case DURATION ->
          createSqlIntervalType(
              new SqlIntervalQualifier(
                  TimeUnit.DAY,
                  RelDataType.PRECISION_NOT_SPECIFIED,
                  TimeUnit.SECOND,
                  MILLIS,
                  SqlParserPos.ZERO));
      case DAYS -> interval(TimeUnit.DAY);
      case MONTHS -> interval(TimeUnit.MONTH);
      case COMPOSITE -> createArrayType(nullable(of(ValueType.TEXT)), -1);
      default -> createSqlType(SqlTypeName.valueOf(type.name()));
    };
  }

  private RelDataType interval(TimeUnit unit) {
    return createSqlIntervalType(new SqlIntervalQualifier(unit, null, SqlParserPos.ZERO));
  }

  RelDataType decimal(int scale) {
    return createSqlType(
        SqlTypeName.DECIMAL, DECIMAL_DIGITS, Math.max(0, Math.min(scale, DECIMAL_DIGITS / 2)));
  }

  RelDataType nullable(RelDataType type) {
    return createTypeWithNullability(type, true);
  }

  /** The type of what an entry gives for arguments of some types. */
  RelDataType resultOf(FunctionEntry entry, List<RelDataType> arguments) {
    if (entry.result() != ValueType.ANY && entry.result() != ValueType.SAME) {
      return of(entry.result());
    }
    ValueType first = entry.parameter(0);
    return first == ValueType.ANY || first == valueType(arguments.get(0))
        ? arguments.get(0)
        : of(first);
  }

  /** The type of a choice among values. Text and numbers mix as text. */
  RelDataType common(List<RelDataType> types) {
    List<ValueType> all = valueTypes(types);
    boolean isText =
        all.contains(ValueType.TEXT)
            && all.stream().anyMatch(type -> type.isNumeric() || type == ValueType.BOOLEAN);
    return isText ? of(ValueType.TEXT) : widest(types, this::common);
  }

  /** The type in which values are compared. Text is read as what it is compared with. */
  RelDataType compared(List<RelDataType> types) {
    return widest(types, this::compared);
  }

  private RelDataType widest(
      List<RelDataType> types, Function<List<RelDataType>, RelDataType> ofParts) {
    ValueType common = valueTypes(types).stream().reduce(ValueType.NULL, Comparisons::common);
    if (common == ValueType.COMPOSITE) {
      return composite(types.stream().filter(type -> !parts(type).isEmpty()).toList(), ofParts);
    }
    RelDataType least = common.isDatetime() || common.isInterval() ? null : leastRestrictive(types);
    return least != null && valueType(least) == common ? least : of(common);
  }

  /** One like the first, with parts that hold those of all. */
  private RelDataType composite(
      List<RelDataType> types, Function<List<RelDataType>, RelDataType> ofParts) {
    RelDataType first = types.get(0);
    for (RelDataType other : types) {
      if (other.isStruct() != first.isStruct() || parts(other).size() != parts(first).size()) {
        throw new Unsupported(first + " and " + other + " have no type in common");
      }
    }
    List<RelDataType> parts =
        IntStream.range(0, parts(first).size())
            .mapToObj(k -> nullable(ofParts.apply(Lists.map(types, type -> parts(type).get(k)))))
            .toList();
    return switch (first.getSqlTypeName()) {
      case ARRAY -> createArrayType(parts.get(0), -1);
      case MULTISET -> createMultisetType(parts.get(0), -1);
      case MAP -> createMapType(parts.get(0), parts.get(1));
      default -> createStructType(parts, first.getFieldNames());
    };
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

    /** Otherwise CASE pads its shorter strings with spaces. */
    @Override
    public boolean shouldConvertRaggedUnionTypesToVarying() {
      return true;
    }
  }
}
