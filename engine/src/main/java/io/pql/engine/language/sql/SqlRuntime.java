package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.expr.WallClock;
import io.pql.engine.value.DateParser;
import io.pql.engine.value.ValueText;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.function.Strict;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;

/** Functions that generated code calls. Times are epoch milliseconds. */
public final class SqlRuntime {
  private static final ThreadLocal<Map<String, WallClock>> CLOCKS =
      ThreadLocal.withInitial(HashMap::new);

  private SqlRuntime() {}

  private static WallClock clock(String zone) {
    return CLOCKS.get().computeIfAbsent(zone, id -> new WallClock(ZoneId.of(id)));
  }

  @Strict
  public static long toWallClock(long instant, String zone) {
    return clock(zone).toLocal(instant);
  }

  @Strict
  public static long toInstant(long wallClock, String zone) {
    return clock(zone).toInstant(wallClock);
  }

  /** The same rows, which stop coming once the statement is cancelled. */
  public static <T> Enumerable<T> checked(Enumerable<T> rows, Cancellation cancellation) {
    return rows.where(
        row -> {
          cancellation.check();
          return true;
        });
  }

  @Strict
  public static long instant(long millis) {
    return millis;
  }

  @Strict
  public static String formatTimestamp(long wallClock) {
    return ValueText.of(Instant.ofEpochMilli(wallClock)).replace('T', ' ').replace("Z", "");
  }

  /** Reads a timestamp in any form that a log may have, as an instant. */
  @Strict
  public static long parseTimestamp(String text, String zone) {
    Object time = parse(text);
    return (time instanceof Instant instant
            ? instant
            : ((LocalDateTime) time).atZone(ZoneId.of(zone)).toInstant())
        .toEpochMilli();
  }

  /** An Instant or a LocalDateTime. */
  static Object parse(String text) {
    Object time = DateParser.parseTemporal(text);
    if (time == null) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE,
          Oddities.quote(text) + " is not a timestamp; write it as '2020-03-13 16:45:50.333'");
    }
    return time;
  }

  @Strict
  public static long epochMillis(long instant) {
    return instant;
  }

  @Strict
  public static String formatDouble(double value) {
    return ValueText.of(value);
  }

  /**
   * The function of this class with that name, as an operator. {@code argument} is what it takes
   * first.
   */
  static SqlOperator operator(String method, SqlTypeName argument, SqlTypeName result) {
    return new SqlUserDefinedFunction(
        new SqlIdentifier("$" + method, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.explicit(result).andThen(SqlTypeTransforms.TO_NULLABLE),
        null,
        OperandTypes.operandMetadata(
            List.of(requireNonNull(argument.getFamily())),
            types -> List.of(types.createSqlType(argument)),
            index -> "value",
            index -> false),
        requireNonNull(ScalarFunctionImpl.create(SqlRuntime.class, method)));
  }
}
