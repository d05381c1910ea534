package io.pql.engine.eval;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.analysis.ScalarFunction;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Locale;

/** The scalar functions. An argument of the wrong type gives null. */
final class FunctionCall implements Evaluator {
  private static final long MILLIS_PER_DAY = 86_400_000;

  private final ScalarFunction function;
  private final Evaluator argument;
  private final WallClock clock;

  FunctionCall(ScalarFunction function, Evaluator argument, ZoneId zone) {
    this.function = function;
    this.argument = argument;
    this.clock = new WallClock(zone);
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    argument.evaluate(frame, out);
    for (int i = 0, size = frame.size(); i < size; i++) {
      byte kind = out.kinds[i];
      if ((function.accepts() & Kinds.mask(kind)) == 0) {
        out.kinds[i] = kind == Kinds.UNKNOWN ? kind : Kinds.NULL;
      } else if (kind == Kinds.DATE) {
        out.set(i, function.result(), ofDatetime(clock.toLocal(out.bits[i])));
      } else if (kind == Kinds.STRING) {
        String text =
            function == ScalarFunction.UPPER
                ? out.text(i).toUpperCase(Locale.ROOT)
                : out.text(i).toLowerCase(Locale.ROOT);
        out.setText(i, kind, text.getBytes(UTF_8));
      } else {
        out.setFloat(i, round(out.number(i)));
      }
    }
  }

  private long ofDatetime(long local) {
    long day = Math.floorDiv(local, MILLIS_PER_DAY);
    long millis = local - day * MILLIS_PER_DAY;
    return switch (function) {
      case DATE -> clock.toInstant(local - millis);
      case TIME -> clock.toInstant(millis);
      case YEAR -> LocalDate.ofEpochDay(day).getYear();
      case QUARTER -> (LocalDate.ofEpochDay(day).getMonthValue() + 2) / 3;
      case MONTH -> LocalDate.ofEpochDay(day).getMonthValue();
      case DAY -> LocalDate.ofEpochDay(day).getDayOfMonth();
      // 1970-01-01 was a Thursday, and Sunday is 1.
      case DAYOFWEEK -> Math.floorMod(day + 4, 7) + 1;
      case HOUR -> millis / 3_600_000;
      case MINUTE -> millis / 60_000 % 60;
      case SECOND -> millis / 1000 % 60;
      case MILLISECOND -> millis % 1000;
      case UPPER, LOWER, ROUND -> throw new IllegalStateException(function + " takes no datetime");
    };
  }

  /** Half away from zero. Adding 0.5 and flooring would round 0.49999999999999994 up. */
  private static double round(double value) {
    double whole = Math.floor(Math.abs(value));
    double rounded = Math.abs(value) - whole >= 0.5 ? whole + 1 : whole;
    return rounded == 0 ? 0 : Math.copySign(rounded, value);
  }
}
