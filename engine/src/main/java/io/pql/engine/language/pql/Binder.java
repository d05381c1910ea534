package io.pql.engine.language.pql;

import static io.pql.engine.expr.TypeRules.describe;
import static io.pql.engine.expr.TypeRules.types;

import io.pql.engine.Execution;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.Patterns;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.TypeRules;
import io.pql.engine.expr.Variable;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Expression;
import io.pql.grammar.Expression.Reference;
import io.pql.grammar.Operator;
import io.pql.grammar.Position;
import io.pql.grammar.Precedence;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Resolves the names in an expression, checks its types and finds its scope. */
final class Binder {
  private static final int BOOLEAN = Kinds.mask(Kinds.BOOLEAN);
  private static final int STRING = Kinds.mask(Kinds.STRING);
  private static final int DATE = Kinds.mask(Kinds.DATE);
  private static final int FLOAT = Kinds.mask(Kinds.FLOAT);
  private static final int ANY = Kinds.SCALARS;

  /** An attribute that is read outside an aggregate, which grouping may forbid. */
  record PlainUse(Field field, Position position) {}

  /** A whole select item or sort key. */
  record Scoped(Term term, Scope scope) {}

  /**
   * A bound part of an expression.
   *
   * @param declared the kinds it can have as far as the text tells: only these can make an error
   */
  private record Typed(Term term, int declared, Position position) {}

  private final Fields fields;
  private final Outside outside;
  private final Execution execution;
  private final List<PlainUse> plainUses = new ArrayList<>();
  private final Map<Scope, Position> aggregates = new EnumMap<>(Scope.class);

  private boolean inWhere;
  private @Nullable Scope lowest;

  Binder(Fields fields, Outside outside, Execution execution) {
    this.outside = outside;
    this.fields = fields;
    this.execution = execution;
  }

  Term bindWhere(Expression condition) {
    inWhere = true;
    Term term = require(bind(condition), BOOLEAN, "where");
    inWhere = false;
    return term;
  }

  Scoped bindItem(Expression expression) {
    lowest = null;
    Term term = bind(expression).term();
    return new Scoped(term, Objects.requireNonNullElse(lowest, Scope.EVENT));
  }

  /** Notes a reference that is selected or sorted by as a whole. */
  List<Field> use(Reference reference, List<Field> expansion) {
    if (reference.hoists() > 0) {
      throw StatementException.meaning(
          reference.position(),
          "a hoisted attribute is a list of values; in select and order by it can only be the"
              + " argument of an aggregate, as in count(^e:name)");
    }
    for (Field field : expansion) {
      plainUses.add(new PlainUse(field, reference.position()));
    }
    return expansion;
  }

  List<PlainUse> plainUses() {
    return plainUses;
  }

  /** The scopes that have an aggregate, each with the place of its first. */
  Map<Scope, Position> aggregates() {
    return aggregates;
  }

  private void reach(@Nullable Scope scope) {
    if (scope != null && (lowest == null || scope.isBelow(lowest))) {
      lowest = scope;
    }
  }

  private Typed bind(Expression expression) {
    Position position = expression.position();
    if (expression instanceof Expression.Literal literal) {
      reach(literal.scope());
      Object value = execution.valueOf(literal);
      // Every number in PQL is a double, though whole ones are compared exactly.
      return constant(
          value, value instanceof Long ? FLOAT : Kinds.mask(Kinds.of(value)) & ANY, position);
    } else if (expression instanceof Expression.Parameter parameter) {
      return parameter(parameter);
    } else if (expression instanceof Reference reference) {
      return attribute(reference);
    } else if (expression instanceof Expression.Call call) {
      return call(call);
    } else if (expression instanceof Expression.Binary binary) {
      return binary(binary);
    }
    return new Typed(test(expression), BOOLEAN, position);
  }

  private static Typed constant(@Nullable Object value, int kinds, Position position) {
    return new Typed(new Term.Constant(value, kinds), value == null ? ANY : kinds, position);
  }

  private Typed parameter(Expression.Parameter parameter) {
    reach(parameter.scope());
    Object value = execution.valueOf(parameter);
    if (value instanceof List) {
      throw StatementException.meaning(
          parameter.position(),
          "a parameter of PQL is one value, not a list; write in (?, ?, ...)");
    }
    return value == Execution.Unbound.PARAMETER
        ? constant(null, ANY, parameter.position())
        : constant(value, Kinds.mask(Kinds.of(value)) & ANY, parameter.position());
  }

  private Typed attribute(Reference reference) {
    Field field = singleField(reference);
    if (!inWhere) {
      use(reference, List.of(field));
      reach(reference.scope());
    }
    return new Typed(
        new Term.Read(field, Variable.of(reference.scope(), reference.hoists()), false),
        declared(field),
        reference.position());
  }

  private static int declared(Field field) {
    return field.standard() == null ? ANY : Kinds.mask(field.standard().kind());
  }

  private Field singleField(Reference reference) {
    if (reference.form() != Expression.Form.CLASSIFIER) {
      return fields.named(reference);
    }
    if (inWhere) {
      throw StatementException.meaning(
          reference.position(),
          "a classifier can stand only in select, group by and order by; test its attributes"
              + " instead");
    }
    List<Field> keys = fields.byPosition(reference);
    if (keys.size() > 1) {
      throw StatementException.meaning(
          reference.position(),
          "this classifier stands for "
              + keys.size()
              + " attributes, and one value is needed here; name one of them");
    }
    return keys.isEmpty() ? fields.raw(reference.scope(), "") : keys.get(0);
  }

  private Term test(Expression expression) {
    if (expression instanceof Expression.Not not) {
      return new Term.Not(require(bind(not.operand()), BOOLEAN, "not"));
    } else if (expression instanceof Expression.Among among) {
      return negatedIf(among.negated(), outside.chosen(among));
    } else if (expression instanceof Expression.IsNull test) {
      return negatedIf(test.negated(), new Term.IsNull(bind(test.operand()).term()));
    }
    List<Term> operands = new ArrayList<>();
    if (expression instanceof Expression.In in) {
      operands.add(bind(in.operand()).term());
      for (Expression item : in.items()) {
        operands.add(bind(item).term());
      }
      return negatedIf(in.negated(), new Term.In(operands));
    }
    Expression.Logical chain = (Expression.Logical) expression;
    for (Expression operand : chain.operands()) {
      operands.add(require(bind(operand), BOOLEAN, chain.operator().symbol()));
    }
    return new Term.Logical(chain.operator(), operands);
  }

  private static Term negatedIf(boolean negated, Term term) {
    return negated ? new Term.Not(term) : term;
  }

  private Typed binary(Expression.Binary binary) {
    Operator operator = binary.operator();
    Typed left = bind(binary.left());
    Typed right = bind(binary.right());
    if (operator.precedence() == Precedence.PRODUCT || operator.precedence() == Precedence.SUM) {
      return arithmetic(binary, left, right);
    }
    if (operator.precedence() == Precedence.MEMBERSHIP) {
      require(left, STRING, operator.symbol());
      if (require(right, STRING, operator.symbol()) instanceof Term.Constant pattern
          && pattern.value() instanceof String text) {
        Patterns.check(operator, text, right.position());
      }
    } else {
      TypeRules.checkComparable(left.declared(), right.declared(), binary.position(), execution);
    }
    return new Typed(
        new Term.Binary(operator, left.term(), right.term(), BOOLEAN), BOOLEAN, left.position());
  }

  private Typed arithmetic(Expression.Binary binary, Typed left, Typed right) {
    Operator operator = binary.operator();
    int accepted =
        Kinds.NUMBERS
            | (operator == Operator.ADD ? STRING : operator == Operator.SUBTRACT ? DATE : 0);
    int declared = accepted & types(left.declared()) & types(right.declared());
    if (declared == 0) {
      throw StatementException.meaning(
          binary.position(),
          "'"
              + operator.symbol()
              + "' takes two numbers"
              + (operator == Operator.ADD
                  ? " or two strings"
                  : operator == Operator.SUBTRACT ? " or two datetimes" : "")
              + ", not "
              + describe(left.declared())
              + " and "
              + describe(right.declared()));
    }
    int actual = declared & types(left.term().kinds()) & types(right.term().kinds());
    warnOfMismatch(left.term(), right.term(), declared, operator);
    warnOfMismatch(right.term(), left.term(), declared, operator);
    int kinds = actual != 0 ? resultOf(actual) : declared == STRING ? STRING : FLOAT;
    return new Typed(
        new Term.Binary(operator, left.term(), right.term(), kinds),
        resultOf(declared),
        left.position());
  }

  private void warnOfMismatch(Term operand, Term other, int declared, Operator operator) {
    warnOfKinds(
        operand,
        other.kinds() == 0 ? declared : declared & types(other.kinds()),
        "'" + operator.symbol() + "'");
  }

  private static int resultOf(int operandTypes) {
    return (operandTypes & STRING) | ((operandTypes & ~STRING) == 0 ? 0 : FLOAT);
  }

  private Typed call(Expression.Call call) {
    reach(call.scope());
    FunctionEntry entry =
        Functions.TABLE.resolve(call.name(), call.arguments().size(), call.position());
    if (entry instanceof FunctionEntry.Aggregate function) {
      return aggregate(function, call);
    }
    FunctionEntry.Scalar function = (FunctionEntry.Scalar) entry;
    List<Term> arguments = new ArrayList<>();
    for (Expression argument : call.arguments()) {
      int accepted = function.parameter(arguments.size()).accepts();
      arguments.add(require(bind(argument), accepted, call.name() + "()"));
    }
    Term term = new Term.Call(function, List.copyOf(arguments));
    return new Typed(term, term.kinds(), call.position());
  }

  private Typed aggregate(FunctionEntry.Aggregate function, Expression.Call call) {

    if (!(call.arguments().get(0) instanceof Reference argument)) {
      throw StatementException.meaning(
          call.arguments().get(0).position(),
          "an aggregate takes only an attribute, as in "
              + call.name()
              + "(e:total); calculate with its result instead");
    }
    Field field = singleField(argument);
    require(
        new Typed(Term.Read.of(field), declared(field), argument.position()),
        function.parameters().get(0).accepts(),
        call.name() + "()");
    Scope scope = argument.scope().hoisted(argument.hoists());
    if (inWhere && argument.hoists() == 0) {
      throw StatementException.meaning(
          call.position(),
          "an aggregate can stand in where only if it is hoisted, as in count(^e:name) > 20; to"
              + " filter groups, use SQL: SELECT * FROM (...) q WHERE ...");
    } else if (inWhere) {
      return new Typed(
          outside.aggregated(new Term.Aggregate(function, field, scope)),
          function.resultKinds(declared(field)),
          call.position());
    }
    scope = call.scope() != null && call.scope().isBelow(scope) ? call.scope() : scope;
    reach(scope);
    aggregates.putIfAbsent(scope, call.position());
    return new Typed(
        new Term.Aggregate(function, field, scope),
        function.resultKinds(declared(field)),
        call.position());
  }

  private Term require(Typed operand, int accepted, String use) {
    if ((operand.declared() & accepted) == 0) {
      throw StatementException.meaning(
          operand.position(),
          use + " needs " + describe(accepted) + ", not " + describe(operand.declared()));
    }
    warnOfKinds(operand.term(), accepted, use);
    return operand.term();
  }

  private void warnOfKinds(Term operand, int accepted, String use) {
    Field field =
        operand instanceof Term.Read read
            ? read.field()
            : operand instanceof Term.Aggregate extreme && (extreme.kinds() & ~Kinds.NUMBERS) != 0
                ? extreme.field()
                : null;
    if (field != null) {
      fields.warnOfKinds(field, accepted, use);
    }
  }
}
