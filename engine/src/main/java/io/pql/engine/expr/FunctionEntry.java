package io.pql.engine.expr;

import io.pql.engine.Execution;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** One entry of a {@link FunctionTable}: a function's signature, and its code. */
public sealed interface FunctionEntry {
  String name();

  List<ValueType> parameters();

  ValueType result();

  /** How a scalar function departs from the usual. */
  enum Trait {
    /** Its last parameter can be given any number of times, and at least once. */
    VARIADIC,
    /** Its code is also run for null arguments. */
    TAKES_NULLS,
    /** It can give another value for the same arguments. */
    VOLATILE
  }

  /** The type of an argument, counted from 0. */
  default ValueType parameter(int index) {
    return parameters().get(Math.min(index, parameters().size() - 1));
  }

  /** Whether it can be called with so many arguments. */
  default boolean takes(int count) {
    return (this instanceof Scalar scalar && scalar.traits().contains(Trait.VARIADIC))
        ? count >= parameters().size()
        : count == parameters().size();
  }

  /** Computes one value. Belongs to one worker, so it may keep state between rows. */
  interface RowCode {
    /** Sets place {@code i} of {@code out}. The arguments there are of the parameters' types. */
    void apply(Vector[] arguments, int i, Vector out);
  }

  /** Code of one argument that is worth a loop of its own. */
  interface BatchCode extends RowCode {
    /** Sets the first {@code count} places; null where the argument is. */
    void applyToAll(Vector argument, int count, Vector out);
  }

  /**
   * A function of one row. It is null, and its code is not run, if an argument has no such type.
   */
  record Scalar(
      String name,
      List<ValueType> parameters,
      ValueType result,
      Function<Execution, RowCode> code,
      Set<Trait> traits)
      implements FunctionEntry {
    public Scalar(
        String name,
        List<ValueType> parameters,
        ValueType result,
        Function<Execution, RowCode> code) {
      this(name, parameters, result, code, Set.of());
    }

    public Scalar with(Trait... more) {
      return new Scalar(name, parameters, result, code, Set.of(more));
    }
  }

  /** Makes the state of an aggregate for one worker. */
  interface AccumulatorFactory {
    /** {@code kinds} is the mask of the kinds that the first argument can have. */
    Accumulator create(int kinds, Dictionaries dictionaries);
  }

  /**
   * A function of a group of rows, which ignores those whose argument has no such type.
   *
   * @param result {@link ValueType#ANY} for one of the first argument's values
   */
  record Aggregate(
      String name, List<ValueType> parameters, ValueType result, AccumulatorFactory code)
      implements FunctionEntry {
    /** The kinds of its result, given those of its first argument. */
    public int resultKinds(int argument) {
      return result == ValueType.ANY ? argument & Kinds.SCALARS : result.gives();
    }
  }
}
