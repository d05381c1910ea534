package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.Entries.badValue;
import static io.pql.engine.expr.Entries.decimal;
import static io.pql.engine.expr.Entries.scalar;
import static io.pql.engine.expr.Entries.text;
import static io.pql.engine.expr.Entries.whole;
import static io.pql.engine.expr.Entries.zoned;
import static io.pql.engine.expr.ValueType.ANY;
import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.COMPOSITE;
import static io.pql.engine.expr.ValueType.DATE;
import static io.pql.engine.expr.ValueType.DAYS;
import static io.pql.engine.expr.ValueType.DECIMAL;
import static io.pql.engine.expr.ValueType.DURATION;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.MONTHS;
import static io.pql.engine.expr.ValueType.NULL;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.TEXT;
import static io.pql.engine.expr.ValueType.TIME;
import static io.pql.engine.expr.ValueType.TIMESTAMP;

import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import io.pql.engine.EngineException;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Expr.Literal;
import io.pql.engine.relational.Exprs;
import io.pql.engine.value.DateParser;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Conversions between types. */
public final class Casts {
  /** Of a reading of the statement's clocks, as an integer. */
  private static final Scalar TO_INSTANT =
      zoned(
          "instant",
          List.of(INTEGER),
          TIMESTAMP,
          clock -> (in, i, out) -> out.set(i, Kinds.DATE, clock.toInstant(in[0].bits[i])));

  private static final Scalar TO_READING =
      zoned(
          "reading",
          List.of(TIMESTAMP),
          INTEGER,
          clock -> (in, i, out) -> out.setInt(i, clock.toLocal(in[0].bits[i])));

  private static final Scalar MIDNIGHT =
      whole("midnight", DATE, INTEGER, day -> Math.multiplyExact(day, Readings.DAY));

  private static final List<Scalar> TABLE = table();

  private Casts() {}

  private static List<Scalar> table() {
    List<Scalar> all = new ArrayList<>();
    for (ValueType type :
        List.of(BOOLEAN, INTEGER, DECIMAL, NUMBER, TIMESTAMP, DATE, TIME, DURATION, DAYS, MONTHS)) {
      all.add(
          zoned(
              "cast",
              List.of(TEXT),
              type,
              clock -> (in, i, out) -> SqlText.read(in[0].text(i), type, clock, out, i)));
      all.add(toText(type));
    }
    Collections.addAll(
        all,
        toText(COMPOSITE),
        whole("cast", BOOLEAN, INTEGER, truth -> truth),
        whole("cast", INTEGER, BOOLEAN, number -> number == 0 ? 0 : 1),
        whole("cast", TIMESTAMP, INTEGER, millis -> millis),
        whole("cast", DAYS, DURATION, millis -> millis),
        whole("cast", DURATION, DAYS, millis -> millis),
        whole("cast", TIME, DURATION, millis -> millis),
        zoned(
            "cast",
            List.of(TIMESTAMP),
            DATE,
            clock -> (in, i, out) -> out.setInt(i, Readings.day(clock.toLocal(in[0].bits[i])))),
        zoned(
            "cast",
            List.of(TIMESTAMP),
            TIME,
            clock -> (in, i, out) -> out.setInt(i, Readings.time(clock.toLocal(in[0].bits[i])))),
        scalar(
            "cast",
            List.of(INTEGER),
            DECIMAL,
            (in, i, out) -> out.setObject(i, BigDecimal.valueOf(in[0].bits[i]))),
        scalar("cast", List.of(INTEGER), NUMBER, (in, i, out) -> out.setFloat(i, in[0].number(i))),
        scalar(
            "cast",
            List.of(DECIMAL),
            INTEGER,
            (in, i, out) ->
                out.setInt(
                    i, decimal(in[0], i).setScale(0, RoundingMode.HALF_UP).longValueExact())),
        scalar(
            "cast",
            List.of(DECIMAL),
            NUMBER,
            (in, i, out) -> out.setFloat(i, decimal(in[0], i).doubleValue())),
        scalar(
            "cast",
            List.of(DECIMAL),
            BOOLEAN,
            (in, i, out) -> out.setBoolean(i, decimal(in[0], i).signum() != 0)),
        scalar(
            "cast",
            List.of(NUMBER),
            INTEGER,
            (in, i, out) -> out.setInt(i, wholeOf(in[0].number(i)))),
        scalar(
            "cast",
            List.of(NUMBER),
            DECIMAL,
            (in, i, out) -> out.setObject(i, exactOf(in[0].number(i)))),
        scalar(
            "cast",
            List.of(NUMBER),
            BOOLEAN,
            (in, i, out) -> out.setBoolean(i, in[0].number(i) != 0)));
    return all;
  }

  private static Scalar toText(ValueType type) {
    return zoned(
        "cast",
        List.of(type),
        TEXT,
        clock -> (in, i, out) -> out.setString(i, SqlText.of(in[0], i, type, clock)));
  }

  static long wholeOf(double value) {
    if (!(Math.abs(value) < 0x1p63)) {
      throw badValue(ValueText.of(value) + " is out of the range of a whole number");
    }
    return (long) Functions.round(value);
  }

  private static BigDecimal exactOf(double value) {
    if (!Double.isFinite(value)) {
      throw badValue("a decimal cannot be infinite");
    }
    BigDecimal shortest = new BigDecimal(ValueText.of(value)).stripTrailingZeros();
    return shortest.setScale(Math.max(0, shortest.scale()));
  }

  /** The name that SQL has for it. */
  public static String nameOf(ValueType type) {
    return switch (type) {
      case NUMBER -> "DOUBLE";
      case TEXT -> "VARCHAR";
      case DURATION, DAYS -> "INTERVAL";
      case MONTHS -> "INTERVAL of months";
      case COMPOSITE -> "ARRAY";
      default -> type.name();
    };
  }

  /** Whether a value can stand where the other type is wanted, with no more than rounding. */
  public static boolean widens(ValueType from, ValueType to) {
    return from == to
        || from == NULL
        || (to == NUMBER && from.isNumeric())
        || (to == DECIMAL && from == INTEGER)
        || (to == TIMESTAMP && from == DATE)
        || (to == DURATION && from == DAYS);
  }

  public static Expr convert(Expr value, ValueType to) {
    return convert(value, to, UnaryOperator.identity());
  }

  /** {@code guard} is applied to each function that can fail. */
  public static Expr convert(Expr value, ValueType to, UnaryOperator<Scalar> guard) {
    ValueType from = value.type();
    if (from == to || to == ANY) {
      return value;
    } else if (from == NULL || to == NULL) {
      return Exprs.nullOf(to);
    } else if (to == TIMESTAMP && (from == DATE || from == INTEGER)) {
      return ofReading(from == DATE ? Exprs.call(MIDNIGHT, value) : value);
    }
    Expr constant = value instanceof Literal literal ? fold(literal.value(), from, to) : null;
    if (constant != null) {
      return constant;
    }
    for (Scalar cast : TABLE) {
      if (cast.parameter(0) == from && cast.result() == to) {
        return Exprs.call(guard.apply(cast), value);
      }
    }
    if (to.isNumeric() && to != INTEGER && (from == BOOLEAN || from == TIMESTAMP)) {
      return convert(convert(value, INTEGER), to);
    }
    throw new Unsupported(
        nameOf(from)
            + " cannot be converted to "
            + nameOf(to)
            + (from.isInterval() ? "; for its seconds, write EXTRACT(EPOCH FROM ...)" : ""));
  }

  /** Those constants that comparisons and the planner want to see as such. */
  private static @Nullable Expr fold(@Nullable Object value, ValueType from, ValueType to) {
    if (value instanceof Number number && from.isNumeric() && widens(from, to)) {
      return new Literal(
          to,
          to == NUMBER ? (Object) number.doubleValue() : BigDecimal.valueOf(number.longValue()));
    } else if (value instanceof String text
        && to == TIMESTAMP
        && DateParser.parseTemporal(text) instanceof LocalDateTime reading) {
      return ofReading(Exprs.integer(reading.toInstant(ZoneOffset.UTC).toEpochMilli()));
    }
    return value instanceof String text && to == INTEGER && Longs.tryParse(text) != null
        ? Exprs.integer(Long.parseLong(text))
        : null;
  }

  /** The instant at which the statement's clocks show a reading. */
  public static Expr ofReading(Expr millis) {
    return Exprs.call(TO_INSTANT, millis);
  }

  /** Whether a timestamp was given as a reading, which can be two instants. */
  static boolean isReading(Expr timestamp) {
    return timestamp instanceof Expr.Call call && call.function().equals(TO_INSTANT);
  }

  static Expr readingOf(Expr timestamp) {
    return isReading(timestamp) ? timestamp.operands().get(0) : Exprs.call(TO_READING, timestamp);
  }

  /** A value of whole bits as text, in a form of the caller's. */
  public static Expr written(Expr value, LongFunction<String> form) {
    return Exprs.call(
        scalar(
            "cast",
            List.of(value.type()),
            TEXT,
            (in, i, out) -> out.setString(i, form.apply(in[0].bits[i]))),
        value);
  }

  /** The same function, but null where it would fail. */
  public static Scalar orNull(Scalar function) {
    return new Scalar(
        "try " + function.name(),
        function.parameters(),
        function.result(),
        execution -> {
          FunctionEntry.RowCode code = function.code().apply(execution);
          return (in, i, out) -> {
            try {
              code.apply(in, i, out);
            } catch (EngineException | ArithmeticException | DateTimeException expected) {
              out.setNull(i);
            }
          };
        });
  }

  /** Fails for an integer that needs more bits. */
  public static Scalar narrowing(String type, int bits) {
    return whole(
        "cast",
        INTEGER,
        INTEGER,
        value -> {
          if (value >> (bits - 1) != value >> (Long.SIZE - 1)) {
            throw badValue(value + " is out of the range of " + type);
          }
          return value;
        });
  }

  public static Scalar scaling(int precision, int scale) {
    return scalar(
        "cast",
        List.of(DECIMAL),
        DECIMAL,
        (in, i, out) -> {
          BigDecimal rounded = decimal(in[0], i).setScale(scale, RoundingMode.HALF_UP);
          if (rounded.precision() > precision) {
            throw badValue(
                rounded + " is out of the range of DECIMAL(" + precision + ", " + scale + ")");
          }
          out.setObject(i, rounded);
        });
  }

  public static Scalar cutting(int length, boolean pads) {
    return text("cast", text -> TextFunctions.pad("rpad", text, length, pads ? " " : ""));
  }

  public static Scalar toSinglePrecision() {
    return scalar(
        "cast", List.of(NUMBER), NUMBER, (in, i, out) -> out.setFloat(i, (float) in[0].number(i)));
  }

  /** Keeps so many digits of the second of a time or a timestamp. */
  public static Scalar coarsening(ValueType type, int digits) {
    long step = LongMath.pow(10, 3 - digits);
    return whole("cast", type, type, millis -> millis - Math.floorMod(millis, step));
  }
}
