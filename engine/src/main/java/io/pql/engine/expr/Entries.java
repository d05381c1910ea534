package io.pql.engine.expr;

import io.pql.engine.EngineException;
import io.pql.engine.expr.FunctionEntry.RowCode;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.value.Vector;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Makes the entries of scalar functions from their code. */
public final class Entries {
  /** Longer texts are refused, so that one call cannot fill the heap. */
  private static final int LONGEST_TEXT = 64 << 20;

  private Entries() {}

  public static Scalar scalar(
      String name, List<ValueType> parameters, ValueType result, RowCode code) {
    return new Scalar(name, parameters, result, execution -> code);
  }

  /** One whose code keeps state between rows. */
  public static Scalar stateful(
      String name, List<ValueType> parameters, ValueType result, Supplier<RowCode> code) {
    return new Scalar(name, parameters, result, execution -> code.get());
  }

  /** One that needs the clocks of the statement's zone. */
  public static Scalar zoned(
      String name,
      List<ValueType> parameters,
      ValueType result,
      Function<WallClock, RowCode> code) {
    return new Scalar(
        name, parameters, result, execution -> code.apply(new WallClock(execution.zone())));
  }

  /** Of types whose values are whole bits. */
  public static Scalar whole(
      String name, ValueType from, ValueType result, LongUnaryOperator code) {
    byte kind = result == ValueType.SAME ? from.kind() : result.kind();
    return scalar(
        name,
        List.of(from),
        result,
        (in, i, out) -> out.set(i, kind, code.applyAsLong(in[0].bits[i])));
  }

  public static Scalar whole(
      String name, ValueType left, ValueType right, ValueType result, LongBinaryOperator code) {
    byte kind = result == ValueType.SAME ? left.kind() : result.kind();
    return scalar(
        name,
        List.of(left, right),
        result,
        (in, i, out) -> out.set(i, kind, code.applyAsLong(in[0].bits[i], in[1].bits[i])));
  }

  public static Scalar text(String name, UnaryOperator<String> code) {
    return scalar(
        name,
        List.of(ValueType.TEXT),
        ValueType.TEXT,
        (in, i, out) -> out.setString(i, code.apply(in[0].text(i))));
  }

  public static Scalar text(String name, BinaryOperator<String> code) {
    return scalar(
        name,
        List.of(ValueType.TEXT, ValueType.TEXT),
        ValueType.TEXT,
        (in, i, out) -> out.setString(i, code.apply(in[0].text(i), in[1].text(i))));
  }

  public static BigDecimal decimal(Vector values, int i) {
    return (BigDecimal) values.object(i);
  }

  public static Composite composite(Vector values, int i) {
    return (Composite) values.object(i);
  }

  public static EngineException badValue(String message) {
    return new EngineException(EngineException.Kind.BAD_VALUE, message);
  }

  public static int checkedLength(long length) {
    if (length > LONGEST_TEXT) {
      throw new EngineException(
          EngineException.Kind.LIMIT,
          "a text would have more than " + LONGEST_TEXT + " characters");
    }
    return (int) length;
  }
}
