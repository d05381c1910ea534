package io.pql.engine.language.qql.function;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Composite;
import io.pql.engine.expr.Entries;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.value.ValueText;
import io.pql.engine.value.Vector;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Values as objects, for the functions that are too rare to need code for each type. */
public final class Boxed {
  /** The types of single values. */
  static final List<ValueType> SCALARS =
      List.of(
          ValueType.INTEGER,
          ValueType.NUMBER,
          ValueType.DECIMAL,
          ValueType.TEXT,
          ValueType.BOOLEAN,
          ValueType.TIMESTAMP,
          ValueType.TIME,
          ValueType.DURATION);

  /** The places that a decimal is shown with. */
  public static final int SCALE = 12;

  private static final long NANOS_PER_MILLI = 1_000_000;

  private Boxed() {}

  /** A set is a list. */
  public static @Nullable Object of(Vector values, int i, ValueType type) {
    if (values.isNull(i)) {
      return null;
    }
    return switch (type) {
      case NUMBER -> Double.valueOf(values.number(i));
      case DECIMAL -> values.object(i);
      case TIME -> LocalTime.ofNanoOfDay(values.bits[i] * NANOS_PER_MILLI);
      case DURATION -> Duration.ofMillis(values.bits[i]);
      case COMPOSITE -> items(Entries.composite(values, i));
      default -> values.boxed(i);
    };
  }

  static Object present(Vector values, int i, ValueType type) {
    return requireNonNull(of(values, i, type));
  }

  static List<@Nullable Object> items(Composite set) {
    List<@Nullable Object> items = new ArrayList<>(set.size());
    for (int i = 0; i < set.size(); i++) {
      items.add(of(set.items(), i, set.type(i)));
    }
    return items;
  }

  static void put(Vector out, int i, @Nullable Object value) {
    if (value instanceof BigDecimal exact) {
      out.setObject(i, exact);
    } else if (value instanceof LocalTime || value instanceof Duration) {
      out.setInt(i, millis(value));
    } else if (value instanceof List<?> items) {
      Vector packed = new Vector(items.size(), out.dictionaries());
      List<ValueType> types = new ArrayList<>();
      for (Object item : items) {
        put(packed, types.size(), item);
        types.add(typeOf(item));
      }
      out.setObject(i, new Composite(packed, types, false));
    } else {
      out.setBoxed(i, value);
    }
  }

  private static long millis(Object value) {
    return value instanceof LocalTime time
        ? time.toNanoOfDay() / NANOS_PER_MILLI
        : value instanceof Duration span ? span.toMillis() : ((Instant) value).toEpochMilli();
  }

  private static ValueType typeOf(@Nullable Object value) {
    if (value instanceof Number) {
      return value instanceof Long
          ? ValueType.INTEGER
          : value instanceof Double ? ValueType.NUMBER : ValueType.DECIMAL;
    } else if (value instanceof Instant || value instanceof LocalTime) {
      return value instanceof Instant ? ValueType.TIMESTAMP : ValueType.TIME;
    } else if (value instanceof Duration || value instanceof List) {
      return value instanceof List ? ValueType.COMPOSITE : ValueType.DURATION;
    }
    return value == null
        ? ValueType.NULL
        : value instanceof Boolean ? ValueType.BOOLEAN : ValueType.TEXT;
  }

  public static Expr.Literal literal(@Nullable Object value) {
    ValueType type = typeOf(value);
    if (value != null && (type.isDatetime() || type.isInterval())) {
      return new Expr.Literal(type, millis(value));
    }
    return new Expr.Literal(type, value instanceof UUID ? value.toString() : value);
  }

  /** What a result has for a value: a timespan is its seconds, and a set its JSON. */
  public static Object shown(Object value) {
    if (value instanceof BigDecimal exact) {
      return exact.setScale(SCALE, RoundingMode.HALF_UP);
    }
    return value instanceof Duration span
        ? (Object) (span.toMillis() / 1000.0)
        : value instanceof List ? json(value) : value;
  }

  public static String json(@Nullable Object value) {
    if (value instanceof List<?> items) {
      StringJoiner array = new StringJoiner(", ", "[", "]");
      items.forEach(item -> array.add(json(item)));
      return array.toString();
    } else if (value instanceof BigDecimal) {
      return Conversions.text(value);
    }
    return ValueText.json(
        value instanceof LocalTime ? Conversions.text(value) : value == null ? null : shown(value));
  }
}
