package io.pql.engine.expr;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import io.pql.grammar.Scope;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression whose names are resolved and whose types are checked. */
public sealed interface Term {
  /** The mask of the kinds that its values can have. */
  default int kinds() {
    return Kinds.mask(Kinds.BOOLEAN);
  }

  default List<Term> operands() {
    return List.of();
  }

  /** The set of {@link Variable}s that it reads outside aggregates. */
  default int variables() {
    int variables = this instanceof OfRow leaf ? leaf.variable().bit() : 0;
    for (Term operand : operands()) {
      variables |= operand.variables();
    }
    return variables;
  }

  /** Adds this term and all below it that are of {@code type}. */
  default <T extends Term> List<T> collect(Class<T> type, List<T> found) {
    if (type.isInstance(this)) {
      found.add(type.cast(this));
    }
    for (Term operand : operands()) {
      operand.collect(type, found);
    }
    return found;
  }

  /** A value of the row that a variable stands for. */
  sealed interface OfRow extends Term {
    Variable variable();
  }

  /** Whether the row is one of some that another statement has chosen. */
  record Chosen(Variable variable, BitSet rows) implements OfRow {}

  /** The row's own place in a vector that has been computed for all. Nothing changes that. */
  record Computed(Variable variable, Vector values, int kinds) implements OfRow {}

  /** A literal or a parameter. */
  record Constant(@Nullable Object value, int kinds) implements Term {}

  /**
   * An attribute. Lists and containers read as null unless they are {@code selected} as they are.
   */
  record Read(Field field, Variable variable, boolean selected) implements OfRow {
    public static Read of(Field field) {
      return new Read(field, Variable.of(field.scope(), 0), false);
    }

    @Override
    public int kinds() {
      return selected ? field.kinds() : field.kinds() & Kinds.SCALARS;
    }
  }

  /** An aggregate over each group of {@code scope}. A field below that scope is read unfiltered. */
  record Aggregate(FunctionEntry.Aggregate function, Field field, Scope scope) implements Term {
    @Override
    public int kinds() {
      return function.resultKinds(field.kinds());
    }
  }

  /** A scalar function. */
  record Call(FunctionEntry.Scalar function, List<Term> operands) implements Term {
    @Override
    public int kinds() {
      return function.result().gives();
    }
  }

  /** Arithmetic, a comparison or a text match. */
  record Binary(Operator operator, Term left, Term right, int kinds) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(left, right);
    }
  }

  /** A chain of {@code and} or of {@code or}. */
  record Logical(Operator operator, List<Term> operands) implements Term {}

  /** Negation. */
  record Not(Term operand) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(operand);
    }
  }

  /** {@code is null}. */
  record IsNull(Term operand) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(operand);
    }
  }

  /** Whether the first operand equals any of the others. */
  record In(List<Term> operands) implements Term {}
}
