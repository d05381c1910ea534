package io.pql.engine.expr;

import static io.pql.engine.expr.ValueType.ANY;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.TEXT;
import static io.pql.engine.expr.ValueType.TIMESTAMP;

import io.pql.engine.Execution;
import io.pql.engine.expr.FunctionEntry.Aggregate;
import io.pql.engine.expr.FunctionEntry.RowCode;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * The functions that have one meaning wherever they are called. Their code is in enums and not in
 * lambdas, each of which would cost every new JVM a class to spin.
 */
public final class Functions {
  public static final Aggregate MIN = new Aggregate("min", List.of(ANY), ANY, Fold.MIN);
  public static final Aggregate MAX = new Aggregate("max", List.of(ANY), ANY, Fold.MAX);
  public static final Aggregate AVG = new Aggregate("avg", List.of(NUMBER), NUMBER, Fold.AVG);
  public static final Aggregate COUNT = new Aggregate("count", List.of(ANY), INTEGER, Fold.COUNT);
  public static final Aggregate SUM = new Aggregate("sum", List.of(NUMBER), NUMBER, Fold.SUM);

  public static final FunctionTable TABLE =
      new FunctionTable(
          List.of(
              new Scalar("now", List.of(), TIMESTAMP, Plain.NOW),
              MIN,
              MAX,
              AVG,
              COUNT,
              SUM,
              new Scalar("date", List.of(TIMESTAMP), TIMESTAMP, DatePart.DATE),
              new Scalar("time", List.of(TIMESTAMP), TIMESTAMP, DatePart.TIME),
              new Scalar("year", List.of(TIMESTAMP), INTEGER, DatePart.YEAR),
              new Scalar("month", List.of(TIMESTAMP), INTEGER, DatePart.MONTH),
              new Scalar("day", List.of(TIMESTAMP), INTEGER, DatePart.DAY),
              new Scalar("hour", List.of(TIMESTAMP), INTEGER, DatePart.HOUR),
              new Scalar("minute", List.of(TIMESTAMP), INTEGER, DatePart.MINUTE),
              new Scalar("second", List.of(TIMESTAMP), INTEGER, DatePart.SECOND),
              new Scalar("millisecond", List.of(TIMESTAMP), INTEGER, DatePart.MILLISECOND),
              new Scalar("quarter", List.of(TIMESTAMP), INTEGER, DatePart.QUARTER),
              new Scalar("dayofweek", List.of(TIMESTAMP), INTEGER, DatePart.DAY_OF_WEEK),
              new Scalar("upper", List.of(TEXT), TEXT, Plain.UPPER),
              new Scalar("lower", List.of(TEXT), TEXT, Plain.LOWER),
              new Scalar("round", List.of(NUMBER), NUMBER, Plain.ROUND)));

  private Functions() {}

  private enum Plain implements Function<Execution, RowCode> {
    NOW,
    UPPER,
    LOWER,
    ROUND;

    @Override
    public RowCode apply(Execution execution) {
      return switch (this) {
        case NOW -> (in, i, out) -> out.set(i, Kinds.DATE, execution.now().toEpochMilli());
        case UPPER -> (in, i, out) -> out.setString(i, in[0].text(i).toUpperCase(Locale.ROOT));
        case LOWER -> (in, i, out) -> out.setString(i, in[0].text(i).toLowerCase(Locale.ROOT));
        case ROUND -> (in, i, out) -> out.setFloat(i, round(in[0].number(i)));
      };
    }
  }

  /** Half away from zero. Adding 0.5 and flooring would round 0.49999999999999994 up. */
  public static double round(double value) {
    double whole = Math.floor(Math.abs(value));
    double rounded = Math.abs(value) - whole >= 0.5 ? whole + 1 : whole;
    return rounded == 0 ? 0 : Math.copySign(rounded, value);
  }

  /** What the clocks of the statement's zone show at an instant. */
  private enum DatePart implements Function<Execution, RowCode> {
    DATE,
    TIME,
    YEAR,
    QUARTER,
    MONTH,
    DAY,
    DAY_OF_WEEK,
    HOUR,
    MINUTE,
    SECOND,
    MILLISECOND;

    @Override
    public RowCode apply(Execution execution) {
      WallClock clock = new WallClock(execution.zone());
      byte kind = this == DATE || this == TIME ? Kinds.DATE : Kinds.INT;
      return (in, i, out) -> out.set(i, kind, of(clock.toLocal(in[0].bits[i]), clock));
    }

    private long of(long local, WallClock clock) {
      long day = Math.floorDiv(local, WallClock.MILLIS_PER_DAY);
      long millis = local - day * WallClock.MILLIS_PER_DAY;
      return switch (this) {
        case DATE -> clock.toInstant(local - millis);
        case TIME -> clock.toInstant(millis);
        case YEAR -> LocalDate.ofEpochDay(day).getYear();
        case QUARTER -> (LocalDate.ofEpochDay(day).getMonthValue() + 2) / 3;
        case MONTH -> LocalDate.ofEpochDay(day).getMonthValue();
        case DAY -> LocalDate.ofEpochDay(day).getDayOfMonth();
        // 1970-01-01 was a Thursday, and Sunday is 1.
        case DAY_OF_WEEK -> Math.floorMod(day + 4, 7) + 1;
        case HOUR -> millis / 3_600_000;
        case MINUTE -> millis / 60_000 % 60;
        case SECOND -> millis / 1000 % 60;
        case MILLISECOND -> millis % 1000;
      };
    }
  }

  private enum Fold implements FunctionEntry.AccumulatorFactory {
    MIN,
    MAX,
    AVG,
    COUNT,
    SUM;

    @Override
    public Accumulator create(int kinds, Dictionaries dictionaries) {
      return switch (this) {
        case MIN, MAX -> new ExtremeAccumulator(this == MAX, kinds, dictionaries);
        case AVG, SUM -> new SumAccumulator(this == AVG);
        case COUNT -> new CountAccumulator();
      };
    }
  }
}
