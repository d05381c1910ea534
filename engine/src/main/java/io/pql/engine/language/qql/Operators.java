package io.pql.engine.language.qql;

import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.DECIMAL;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.NULL;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.TEXT;
import static io.pql.engine.language.qql.function.QqlFunctions.convert;
import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.expr.Patterns;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.Value.One;
import io.pql.engine.language.qql.Value.Scalar;
import io.pql.engine.language.qql.function.FormatStrings;
import io.pql.engine.language.qql.function.QqlFunctions;
import io.pql.engine.language.qql.function.TextTests;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Expr.Form.Kind;
import io.pql.engine.relational.Exprs;
import io.pql.grammar.Operator;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.qql.QqlExpression;
import io.pql.grammar.qql.QqlExpression.Binary;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Types the operators, and converts their operands. A test is never null here, unlike in a plan.
 */
final class Operators {
  private static final Map<String, Kind> COMPARISONS =
      Map.of(
          "=",
          Kind.EQUAL,
          "<>",
          Kind.NOT_EQUAL,
          "<",
          Kind.LESS,
          "<=",
          Kind.LESS_OR_EQUAL,
          ">",
          Kind.GREATER,
          ">=",
          Kind.GREATER_OR_EQUAL);

  private final Binder binder;

  Operators(Binder binder) {
    this.binder = binder;
  }

  /** The type that values of two types can both be. */
  static ValueType common(ValueType a, ValueType b) {
    if (a == b || a == NULL || b == NULL) {
      return a == NULL ? b : a;
    }
    return !a.isNumeric() || !b.isNumeric()
        ? TEXT
        : a == DECIMAL || b == DECIMAL ? DECIMAL : NUMBER;
  }

  static Expr coalesce(Expr first, Expr otherwise) {
    return new Expr.Form(Kind.COALESCE, List.of(first, otherwise), first.type());
  }

  private static Scalar decided(Expr test) {
    return new Scalar(
        test instanceof Expr.Literal literal && literal.value() != null
            ? test
            : coalesce(test, Exprs.FALSE));
  }

  /** What a value is compared by. */
  static Expr folded(Expr value) {
    return value.type() == TEXT ? QqlFunctions.call("lower", value) : value;
  }

  /** {@code user} names what needs it, for a message. */
  Expr scalar(Value value, Position position, String user) {
    if (value instanceof Scalar scalar) {
      return scalar.expr();
    }
    throw StatementException.meaning(
        position,
        user
            + " takes one value, not "
            + value.describe()
            + (value.isSet()
                ? "; reduce it, as with .Any, .First or .Sum, or test it with in"
                : "; take one of its properties"));
  }

  Expr text(Value value, Position position) {
    return convert(scalar(value, position, "a text"), TEXT);
  }

  /** A condition, which may be null for false, so that the planner sees its comparisons. */
  Expr condition(Value value, Position position) {
    Expr test = scalar(value, position, "a condition");
    if (test.type().isDatetime() || test.type().isInterval()) {
      throw StatementException.meaning(
          position, value.describe() + " is no condition; compare it, or write not isnull");
    }
    boolean isDecided = Exprs.is(test, Kind.COALESCE) && test.operands().get(1).equals(Exprs.FALSE);
    return isDecided ? test.operands().get(0) : convert(test, BOOLEAN);
  }

  Value unary(QqlExpression.Unary node, Value operand) {
    Position at = node.position();
    if (node.operator().equals("not")) {
      return new Scalar(Exprs.not(decided(condition(operand, at)).expr()));
    } else if (node.operator().equals("-")) {
      Expr value = number(scalar(operand, at, "-"));
      return new Scalar(
          checked(
              value.type() == NULL ? value : QqlFunctions.find("negate", List.of(value)),
              at,
              "- does not take " + operand.describe()));
    } else if (!operand.isSet()) {
      return new Scalar(Exprs.isNull(presence(operand)));
    } else if (node.operator().equals("isnull")) {
      binder.warn(
          at, "isnull of a list is always true; to ask whether it has no members, write .Empty");
      return new Scalar(Exprs.TRUE);
    }
    return new Scalar(Exprs.not(binder.sets.some(operand, at, member -> Exprs.TRUE)));
  }

  /** What is null where a value, an object or a group is. */
  static Expr presence(Value value) {
    return value instanceof Value.Group group
        ? presence(group.via().apply(new Scalar(Exprs.TRUE)))
        : value instanceof One one ? one.entity().key.get(0) : ((Scalar) value).expr();
  }

  private static Expr checked(@Nullable Expr call, Position position, String message) {
    if (call == null) {
      throw StatementException.meaning(position, message);
    }
    return call;
  }

  /** A text in arithmetic is the number that it spells. */
  static Expr number(Expr value) {
    return value.type() == TEXT ? convert(value, NUMBER) : value;
  }

  Value binary(Binary node, Value left, Value right) {
    Position at = node.position();
    return switch (node.operator()) {
      case "and" -> decided(Exprs.and(List.of(condition(left, at), condition(right, at))));
      case "or" -> decided(Exprs.or(List.of(condition(left, at), condition(right, at))));
      case "??" -> firstPresent(left, right, at);
      case "in" -> decided(binder.sets.isWithin(left, right, node.mindsCase(), at));
      case "matches" ->
          decided(
              right.isSet() && !left.isSet()
                  ? matches(node, right, left)
                  : matches(node, left, right));
      case "contains", "beginswith", "endswith", "like", "matchesregex" ->
          decided(textTest(node, left, right));
      case "formattedas" ->
          new Scalar(format(scalar(left, at, "formattedas"), text(right, at), at));
      case "+", "-", "*", "/", "%" -> arithmetic(node, left, right);
      default -> decided(comparison(node, left, right));
    };
  }

  private Value firstPresent(Value left, Value right, Position at) {
    if (left.equals(Scalar.NULL) || right.equals(Scalar.NULL)) {
      return left.equals(Scalar.NULL) ? right : left;
    } else if (left instanceof One one && right instanceof One other) {
      Sets.checkAlike(left, right, at);
      return binder.rekeyed(
          one,
          IntStream.range(0, one.entity().key.size())
              .mapToObj(k -> coalesce(one.entity().key.get(k), other.entity().key.get(k)))
              .toList(),
          null);
    }
    Expr first = scalar(left, at, "??");
    Expr second = scalar(right, at, "??");
    ValueType type = common(first.type(), second.type());
    return new Scalar(coalesce(convert(first, type), convert(second, type)));
  }

  private Value arithmetic(Binary node, Value left, Value right) {
    String operator = node.operator();
    Position at = node.position();
    if ((left.isSet() || right.isSet()) && (operator.equals("+") || operator.equals("-"))) {
      return binder.sets.combined(operator, left, right, at);
    }
    Expr a = scalar(left, at, operator);
    Expr b = scalar(right, at, operator);
    boolean addsText = operator.equals("+") && (a.type() == TEXT || b.type() == TEXT);
    Expr call = addsText ? null : compute(operator, number(a), number(b));
    if (call == null && operator.equals("+")) {
      return new Scalar(TextTests.joined(List.of(convert(a, TEXT), convert(b, TEXT))));
    }
    return new Scalar(
        checked(
            call, at, operator + " does not take " + left.describe() + " and " + right.describe()));
  }

  /** Null if the operator does not take these types. */
  static @Nullable Expr compute(String operator, Expr a, Expr b) {
    ValueType type = common(a.type(), b.type());
    if (type.isNumeric()) {
      type = type == INTEGER && operator.equals("/") ? NUMBER : type;
      return QqlFunctions.call(operator, convert(a, type), convert(b, type));
    }
    return a.type() == NULL || b.type() == NULL
        ? Scalar.NULL.expr()
        : QqlFunctions.find(operator, List.of(a, b));
  }

  private Expr comparison(Binary node, Value left, Value right) {
    Kind kind = requireNonNull(COMPARISONS.get(node.operator()));
    Position at = node.position();
    if (!left.isSet() && !right.isSet()) {
      return compare(kind, left, right, node.mindsCase(), at);
    } else if (kind != Kind.EQUAL && kind != Kind.NOT_EQUAL) {
      throw StatementException.meaning(
          at,
          "lists have no order for " + node.operator() + "; compare their .Min, .Max or .Count");
    }
    Sets.checkAlike(left, right, at);
    Value one = binder.sets.packed(left, at);
    Value other = binder.sets.packed(right, at);
    Expr same =
        Exprs.and(
            List.of(
                binder.sets.isWithin(one, other, node.mindsCase(), at),
                binder.sets.isWithin(other, one, node.mindsCase(), at)));
    Value single = left.isSet() ? right : left;
    return kind == Kind.EQUAL
        ? same
        : Exprs.and(
            List.of(
                Exprs.not(same),
                single.isSet() ? Exprs.TRUE : Exprs.not(Exprs.isNull(presence(single)))));
  }

  /** Of two values or objects; null if either is. */
  Expr compare(Kind kind, Value left, Value right, boolean mindsCase, Position at) {
    Sets.checkAlike(left, right, at);
    Expr a = Sets.member(left, at);
    Expr b = Sets.member(right, at);
    if (a.type() == NULL || b.type() == NULL) {
      return Exprs.FALSE;
    } else if (left instanceof One) {
      return Exprs.test(kind, a, b);
    } else if (mindsCase) {
      return Exprs.test(kind, convert(a, TEXT), convert(b, TEXT));
    } else if (a.type().isNumeric() && b.type() == TEXT) {
      return Exprs.test(kind, QqlFunctions.call("compare", a, folded(b)), Exprs.integer(0));
    } else if (a.type() == TEXT && b.type().isNumeric()) {
      return compare(kind.mirrored(), right, left, false, at);
    }
    // A float and a decimal compare alike as either, and floats need no object.
    ValueType type = common(a.type(), b.type());
    type = type == DECIMAL && (a.type() == NUMBER || b.type() == NUMBER) ? NUMBER : type;
    return Exprs.test(kind, folded(convert(a, type)), folded(convert(b, type)));
  }

  private Expr textTest(Binary node, Value left, Value right) {
    Position at = node.position();
    Expr text = convert(scalar(left, at, node.operator()), TEXT);
    Expr pattern = convert(scalar(right, at, node.operator()), TEXT);
    if (node.operator().equals("matchesregex")) {
      String flags = node.mindsCase() ? "" : "(?i)";
      if (pattern instanceof Expr.Literal literal && literal.value() instanceof String regex) {
        Patterns.check(Operator.MATCHES, regex, node.right().position());
        Patterns.check(Operator.MATCHES, flags + regex, node.right().position());
      }
      Expr shared = binder.derivations.shared(pattern);
      return QqlFunctions.call(
          "matchesregex",
          text,
          Entity.onlyIf(
              Exprs.not(Exprs.isNull(shared)),
              TextTests.joined(List.of(Exprs.text(flags), shared))));
    }
    return cased(node.operator(), text, pattern, node.mindsCase());
  }

  static Expr cased(String test, Expr text, Expr pattern, boolean mindsCase) {
    return mindsCase
        ? QqlFunctions.call(test, text, pattern)
        : QqlFunctions.call(
            test,
            QqlFunctions.call("without case", text),
            QqlFunctions.call("without case", pattern));
  }

  private Expr matches(Binary node, Value values, Value search) {
    Position at = node.position();
    Expr wanted = binder.derivations.shared(scalar(search, at, "the search of matches"));
    return binder.sets.some(
        values,
        at,
        member -> {
          Expr value = scalar(member, at, "matches");
          if (value.type() == TEXT) {
            return cased("matches", value, convert(wanted, TEXT), node.mindsCase());
          }
          return value.type().isNumeric() && wanted.type().isNumeric()
              ? compare(Kind.EQUAL, member, new Scalar(wanted), false, at)
              : Exprs.FALSE;
        });
  }

  static Expr format(Expr value, Expr format, Position at) {
    if (format instanceof Expr.Literal literal && literal.value() instanceof String text) {
      try {
        FormatStrings.check(value.type(), text);
      } catch (EngineException e) {
        throw StatementException.meaning(at, String.valueOf(e.getMessage()));
      }
    }
    return value.type() == NULL ? Exprs.nullOf(TEXT) : QqlFunctions.call("format", value, format);
  }
}
