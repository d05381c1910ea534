package io.pql.engine.language.jpath;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.language.jpath.Compiled.Context;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Scalars;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Position;
import io.pql.grammar.jpath.JPathExpression.Binary;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The binary operators. */
final class Operators {
  private static final String PRECEDENCE =
      "all binary operators bind alike, from the left, so a < b and c < d is ((a < b) and c) < d;"
          + " use parentheses";

  private final Texts texts;
  private final Execution execution;

  Operators(Texts texts, Execution execution) {
    this.texts = texts;
    this.execution = execution;
  }

  /** How tightly other languages would bind it. */
  private static int usualRank(String operator) {
    return switch (operator) {
      case "or", "xor", "iff" -> 0;
      case "and" -> 1;
      case "=", "!=", "<", "<=", ">", ">=", "~", "!~" -> 2;
      case "*", "/", "%", "" -> 4;
      default -> 3;
    };
  }

  Compiled of(Binary node, Compiled left, Compiled right) {
    if (usualRank(node.operator()) > usualRank(node.previous())) {
      execution.warn(
          node.position().prefix()
              + node.operator()
              + " applies to all that stands before it: "
              + PRECEDENCE);
    }
    Type both = left.type().or(right.type());
    return switch (node.operator()) {
      case "and" -> test(at -> left.isTrue(at) && right.isTrue(at));
      case "or" -> test(at -> left.isTrue(at) || right.isTrue(at));
      case "xor" -> test(at -> left.isTrue(at) != right.isTrue(at));
      case "iff" -> test(at -> left.isTrue(at) == right.isTrue(at));
      case "=", "!=" ->
          test(at -> areEqual(left.run(at), right.run(at)) == node.operator().equals("="));
      case "<", "<=", ">", ">=" ->
          test(
              at ->
                  isOrdered(
                      node.operator(), Compiled.peek(left.run(at)), Compiled.peek(right.run(at))));
      case "~", "!~" ->
          test(
              at ->
                  (left.run(at).filter(matcher(right.run(at), node.position(), hint(node))).next()
                          != null)
                      == node.operator().equals("~"));
      case "++" -> new Compiled(both.plural(), at -> left.run(at).then(() -> right.run(at)));
      case "@+" ->
          new Compiled(both.plural(), at -> distinct(left.run(at).then(() -> right.run(at))));
      case "@-", "&" -> {
        Function<Context, Set<Object>> keys =
            Compiler.once(node.right(), at -> keysOf(right.run(at)));
        yield new Compiled(
            left.type(), at -> among(left.run(at), keys.apply(at), node.operator().equals("&")));
      }
      case "+" ->
          new Compiled(
              both.pluralIf(
                  both.isPlural() || !both.isOnlyScalars() || (both.kinds() & ~Kinds.NUMBERS) != 0),
              at -> sumOrSet(node, left, right, at));
      case "-" ->
          new Compiled(
              left.type().or(arithmeticType(left.type(), right.type())),
              at -> sumOrSet(node, left, right, at));
      default ->
          Compiled.scalar(
              arithmeticType(left.type(), right.type()),
              at -> product(node, Compiled.peek(left.run(at)), Compiled.peek(right.run(at))));
    };
  }

  private static Compiled test(Predicate<Context> test) {
    return Compiled.scalar(Type.BOOLEAN, test::test);
  }

  private static String hint(Binary node) {
    return node.previous().isEmpty() ? "" : ". Note that " + PRECEDENCE;
  }

  private static Type arithmeticType(Type left, Type right) {
    int ints = left.kinds() & right.kinds() & Kinds.mask(Kinds.INT);
    boolean areNumbers = left.numbers().kinds() != 0 && right.numbers().kinds() != 0;
    return Type.ofKinds(
        areNumbers ? ints | ((left.kinds() | right.kinds()) & Kinds.mask(Kinds.FLOAT)) : 0);
  }

  private boolean areEqual(Sequence<Object> left, Sequence<Object> right) {
    for (Object one = left.next(); one != null; one = left.next()) {
      execution.cancellation().check();
      Object other = right.next();
      if (other == null || !Item.keyOf(one).equals(Item.keyOf(other))) {
        return false;
      }
    }
    return right.next() == null;
  }

  private static boolean isOrdered(String operator, List<Object> left, List<Object> right) {
    Object one = Compiled.only(left);
    Object other = Compiled.only(right);
    int order;
    if (one instanceof Number a && other instanceof Number b) {
      order = Scalars.compare(a, b);
    } else if (one instanceof Instant a && other instanceof Instant b) {
      order = a.compareTo(b);
    } else {
      return false;
    }
    return Scalars.holds(operator, order);
  }

  /** The test that a string or a regular expression stands for. */
  Predicate<Object> matcher(Sequence<Object> pattern, Position position, String hint) {
    List<Object> given = Compiled.peek(pattern);
    if (Compiled.only(given) instanceof Item.Regex regex) {
      return value -> regex.pattern().matcher(texts.of(value)).find();
    } else if (Compiled.only(given) instanceof String part) {
      String lower = ValueText.withoutCase(part);
      return value -> ValueText.withoutCase(texts.of(value)).contains(lower);
    }
    throw EngineException.at(
        EngineException.Kind.BAD_VALUE,
        position,
        "a pattern is one string or regular expression, not " + texts.describe(given) + hint);
  }

  private Sequence<Object> distinct(Sequence<Object> values) {
    return values.filter(keeper(new HashSet<>()));
  }

  /** Adds the key of a value to a set, and tells whether it is new there. */
  private Predicate<Object> keeper(Set<Object> keys) {
    Budget budget = new Budget("a set");
    return value -> {
      execution.cancellation().check();
      boolean isNew = keys.add(Item.keyOf(value));
      budget.spend(isNew ? 48 + Item.bytesOf(value) : 0);
      return isNew;
    };
  }

  private Set<Object> keysOf(Sequence<Object> values) {
    Set<Object> keys = new HashSet<>();
    values.filter(keeper(keys)).count();
    return keys;
  }

  private Sequence<Object> among(Sequence<Object> values, Set<Object> keys, boolean wanted) {
    return distinct(
        values
            .checking(execution.cancellation())
            .filter(value -> keys.contains(Item.keyOf(value)) == wanted));
  }

  private Sequence<Object> sumOrSet(Binary node, Compiled left, Compiled right, Context at) {
    Sequence<Object> lefts = left.run(at);
    List<Object> firstLeft = Compiled.peek(lefts);
    Sequence<Object> rights = right.run(at);
    List<Object> firstRight = Compiled.peek(rights);
    if (Compiled.only(firstLeft) instanceof Number one
        && Compiled.only(firstRight) instanceof Number other) {
      return Sequence.of(Scalars.compute(node.operator(), one, other, node.position()));
    }
    Sequence<Object> allLeft = Sequence.ofAll(firstLeft).then(() -> lefts);
    Sequence<Object> allRight = Sequence.ofAll(firstRight).then(() -> rights);
    return node.operator().equals("+")
        ? distinct(allLeft.then(() -> allRight))
        : among(allLeft, keysOf(allRight), false);
  }

  private @Nullable Object product(Binary node, List<Object> left, List<Object> right) {
    if (left.isEmpty() || right.isEmpty()) {
      return null;
    } else if (Compiled.only(left) instanceof Number one
        && Compiled.only(right) instanceof Number other) {
      return Scalars.compute(node.operator(), one, other, node.position());
    }
    throw EngineException.at(
        EngineException.Kind.BAD_VALUE,
        node.position(),
        node.operator()
            + " takes one number on each side, not "
            + texts.describe(left)
            + " and "
            + texts.describe(right)
            + hint(node));
  }
}
