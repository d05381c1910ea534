package io.pql.engine.language.match;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.expr.Arithmetic;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WallClock;
import io.pql.engine.expr.Worker;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import io.pql.grammar.StatementException;
import io.pql.grammar.match.MatchPattern;
import java.util.Arrays;
import java.util.List;

/** Applies a function to each combination of some operands' values. A list has none. */
final class Calculation {
  private static final int MOST_VALUES = 1 << 22;

  private final FunctionEntry.Scalar function;
  private final FunctionEntry.RowCode code;
  private final Cancellation cancellation;
  private final Vector[] arguments;
  private final Vector result;
  private final ValueList results;

  /** To be set before each {@link #apply}. */
  final ValueList[] operands;

  Calculation(FunctionEntry.Scalar function, int count, Worker worker) {
    this.function = function;
    this.code = function.code().apply(worker.execution());
    this.cancellation = worker.cancellation();
    this.operands = new ValueList[count];
    this.arguments = new Vector[count];
    Arrays.setAll(arguments, unused -> worker.data().newVector(1));
    this.result = worker.data().newVector(1);
    this.results = new ValueList(worker.data());
  }

  static FunctionEntry.Scalar functionOf(MatchPattern.Calculation calculation) {
    String name = calculation.name();
    if ("+-*/".contains(name)) {
      return arithmetic(Operator.of(name));
    } else if (Functions.TABLE.resolve(name, calculation.operands().size(), calculation.position())
        instanceof FunctionEntry.Scalar function) {
      return function;
    }
    throw StatementException.meaning(
        calculation.position(),
        name
            + "() is an aggregate; write a value expression, such as (SUM total) or (COUNT id WHERE"
            + " TYPE 'x')");
  }

  /** One of PQL's four operators, which here also moves a datetime by a number of days. */
  private static FunctionEntry.Scalar arithmetic(Operator operator) {
    FunctionEntry.RowCode code =
        (in, i, out) -> {
          int date = in[0].kinds[i] == Kinds.DATE ? 0 : 1;
          if (in[date].kinds[i] == Kinds.DATE
              && Kinds.isNumber(in[1 - date].kinds[i])
              && (operator == Operator.ADD || (operator == Operator.SUBTRACT && date == 0))) {
            double millis =
                (operator == Operator.ADD ? 1 : -1)
                    * in[1 - date].number(i)
                    * WallClock.MILLIS_PER_DAY;
            out.set(
                i,
                Math.abs(millis) < 1e16 ? Kinds.DATE : Kinds.NULL,
                in[date].bits[i] + Math.round(millis));
          } else {
            out.copy(i, in[0], i);
            Arithmetic.apply(operator, out, in[1], i);
          }
        };
    return new FunctionEntry.Scalar(
        operator.symbol(), List.of(ValueType.ANY, ValueType.ANY), ValueType.ANY, execution -> code);
  }

  ValueList apply() {
    results.clear();
    combine(0);
    return results;
  }

  private void combine(int operand) {
    if (operand == operands.length) {
      code.apply(arguments, 0, result);
      results.add(result, 0);
      return;
    }
    ValueList values = operands[operand];
    for (int i = 0; i < values.size() && !values.isList; i++) {
      if (i > 0) {
        checkSize();
      }
      if ((Kinds.mask(values.values().kinds[i]) & function.parameter(operand).accepts()) != 0) {
        arguments[operand].copy(0, values.values(), i);
        combine(operand + 1);
      }
    }
  }

  private void checkSize() {
    cancellation.check();
    if (results.size() > MOST_VALUES) {
      throw new EngineException(
          EngineException.Kind.LIMIT,
          "'"
              + function.name()
              + "' would have more than "
              + MOST_VALUES
              + " values for one event; reduce an operand with MIN or MAX, or use EACH");
    }
  }
}
