package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import com.google.re2j.Pattern;
import io.pql.engine.EngineException;
import io.pql.engine.Suggestions;
import io.pql.engine.expr.Entries;
import io.pql.engine.expr.Patterns;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Scalars;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Operator;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.tmql.TmqlExpression;
import io.pql.grammar.tmql.TmqlExpression.Component;
import io.pql.grammar.tmql.TmqlExpression.Operation;
import io.pql.grammar.tmql.TmqlStatement;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The code of the operators and the functions. */
final class Library {
  private static final String FN = requireNonNull(TmqlStatement.PREDEFINED.get("fn"));
  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "=~");
  private static final int INT = Kinds.mask(Kinds.INT);
  private static final int FLOAT = Kinds.mask(Kinds.FLOAT);

  private final Compiler compiler;

  Library(Compiler compiler) {
    this.compiler = compiler;
  }

  /** The functions that an anchor can mean; none if it is no function. */
  List<Signature> named(TmqlExpression anchor) {
    if (!(anchor instanceof TmqlExpression.Reference reference)) {
      return List.of();
    }
    String iri = reference.iri();
    boolean hasPrefix = iri != null && iri.startsWith(FN);
    String name =
        iri == null
            ? reference.written()
            : iri.substring(
                hasPrefix
                    ? FN.length()
                    : iri.startsWith(SourceMap.NAMESPACE) ? SourceMap.NAMESPACE.length() : 0);
    List<Signature> found =
        (hasPrefix || compiler.find(reference) == null ? Signature.ALL : Signature.PREDEFINED)
            .stream()
                .filter(each -> each.id().equals(name) || (hasPrefix && each.name().equals(name)))
                .toList();
    if (found.isEmpty() && hasPrefix) {
      throw StatementException.meaning(
          anchor.position(),
          "there is no function "
              + reference.written()
              + "; the nearest is fn:"
              + Suggestions.nearest(
                  name,
                  Signature.ALL.stream()
                      .flatMap(each -> Stream.of(each.id(), each.name()))
                      .toList()));
    }
    return found;
  }

  Compiled call(TmqlExpression.Invocation node, List<Signature> functions, Known known) {
    Position at = node.position();
    List<Component> given = node.arguments().components();
    boolean areNamed = given.stream().anyMatch(argument -> argument.role() != null);
    for (Signature function : node.arguments().isOpen() ? List.<Signature>of() : functions) {
      List<Component> ordered = areNamed ? inOrder(given, function) : given;
      boolean takesSequence = function.types().contains(Signature.SEQUENCE);
      if (ordered.size() == function.parameters().size()
          || (!areNamed && !takesSequence && ordered.size() == 1 && functions.size() == 1)) {
        List<Compiled> arguments =
            Lists.map(
                ordered,
                argument ->
                    compiler.compile(
                        !argument.isSorted()
                            ? argument.value()
                            : new TmqlExpression.Tuple(
                                at,
                                List.of(
                                    new Component(
                                        argument.text(),
                                        null,
                                        argument.value(),
                                        true,
                                        argument.isDescending())),
                                false),
                        known));
        return function.id().equals("position") && arguments.isEmpty()
            ? compiler.compile(new TmqlExpression.Variable(at, "$#"), known)
            : takesSequence
                ? ofSequence(function, arguments, ordered.get(ordered.size() - 1).value(), at)
                : ofValues(
                    function.symbol().isEmpty() ? function.id() : function.symbol(),
                    function.parameters().size(),
                    arguments,
                    at);
      }
    }
    throw StatementException.meaning(
        at, "these arguments do not fit " + functions.get(0).profile());
  }

  /** None unless they name each parameter once. */
  private static List<Component> inOrder(List<Component> given, Signature function) {
    List<String> names =
        Lists.map(
            given,
            argument ->
                argument.role() instanceof TmqlExpression.Reference name ? name.written() : "");
    return names.size() == function.parameters().size() && names.containsAll(function.parameters())
        ? Lists.map(function.parameters(), name -> given.get(names.indexOf(name)))
        : List.of();
  }

  Compiled operator(Operation node, List<Compiled> operands) {
    String operator = node.operator();
    Position at = node.position();
    if (operator.matches("\\+\\+|--|==")) {
      return combined(operator, operands.get(0), operands.get(1), node.operands().get(1), at);
    } else if (!COMPARISONS.contains(operator)
        && node.operands().stream()
            .anyMatch(
                operand ->
                    operand instanceof Operation inner && COMPARISONS.contains(inner.operator()))) {
      compiler.execution.warn(
          at.prefix()
              + "a comparison binds tighter than "
              + operator
              + ", so a + 1 < b is a + (1 < b); use parentheses");
    } else if (operator.equals("=~")
        && node.operands().get(1) instanceof TmqlExpression.Atom regex) {
      Patterns.check(Operator.MATCHES, regex.text(), regex.position());
    }
    return ofValues(operator, operands.size(), operands, at);
  }

  private Compiled combined(
      String operator, Compiled left, Compiled right, TmqlExpression rightNode, Position at) {
    if (operator.equals("++")) {
      return new Compiled(
          left.type().or(right.type(), operator, at),
          context -> left.run(context).then(() -> right.run(context)));
    }
    Function<Context, Predicate<Object>> members = compiler.membership(rightNode, right);
    boolean isKept = operator.equals("==");
    return new Compiled(
        left.type(),
        context ->
            compiler
                .checking(left.run(context))
                .filter(tuple -> members.apply(context).test(tuple) == isKept));
  }

  /** A function that is applied to each combination of the values of its arguments. */
  private Compiled ofValues(String name, int count, List<Compiled> arguments, Position at) {
    Compiled tuples = compiler.tuples.product(arguments);
    int width = tuples.type().columns().size();
    if (width != count && width > 0 && !tuples.type().isWide()) {
      throw StatementException.meaning(
          at,
          name
              + " takes "
              + count
              + (count == 1 ? " value" : " values")
              + ", and these tuples have "
              + width);
    }
    Map<String, Pattern> last = new HashMap<>();
    return new Compiled(
        typeOf(name, tuples.type()),
        context ->
            compiler
                .checking(tuples.run(context))
                .map(
                    tuple -> {
                      List<Object> values = Atoms.valuesOf(tuple);
                      if (values.size() != count) {
                        throw compiler.wrongType(at, name + " takes " + count + " values", tuple);
                      }
                      Object one = Atoms.plain(values.get(0));
                      Object other = Atoms.plain(values.get(count - 1));
                      return name.equals("=~")
                          ? matches(one, other, last)
                          : COMPARISONS.contains(name)
                              ? compared(name, one, other)
                              : computed(name, count, one, other, at);
                    }));
  }

  private static Type typeOf(String name, Type arguments) {
    if (COMPARISONS.contains(name) || name.equals("string-length")) {
      return name.equals("string-length") ? Type.INTEGER : Type.TRUTH;
    }
    int all = arguments.columns().stream().mapToInt(Type.Column::kinds).reduce(-1, (a, b) -> a & b);
    boolean areNumbers =
        arguments.columns().stream().allMatch(column -> (column.kinds() & Kinds.NUMBERS) != 0);
    return Type.of(
        name.equals("%")
            ? FLOAT
            : (areNumbers ? (all & INT) | (arguments.kinds() & FLOAT) : 0)
                | (name.equals("+") ? all & Kinds.mask(Kinds.STRING) : 0));
  }

  private static @Nullable Object matches(Object text, Object regex, Map<String, Pattern> last) {
    if (!(text instanceof String value) || !(regex instanceof String pattern)) {
      return null;
    } else if (!last.containsKey(pattern)) {
      last.clear();
    }
    return last.computeIfAbsent(pattern, unused -> Patterns.compile(Operator.MATCHES, pattern))
            .matcher(value)
            .find()
        ? true
        : null;
  }

  private @Nullable Object compared(String operator, Object one, Object other) {
    boolean areAlike =
        (one instanceof Number && other instanceof Number)
            || (one instanceof String && other instanceof String)
            || (one instanceof Instant && other instanceof Instant);
    int order = areAlike ? compiler.texts.compare(one, other) : 0;
    return (areAlike && Scalars.holds(operator, order)) ? true : null;
  }

  private @Nullable Object computed(String name, int count, Object one, Object other, Position at) {
    if (name.equals("string-length")) {
      if (one instanceof String text) {
        return (long) text.codePointCount(0, text.length());
      }
      throw compiler.wrongType(at, "fn:length takes a string", one);
    } else if (name.equals("+") && one instanceof String first && other instanceof String second) {
      Entries.checkedLength((long) first.length() + second.length());
      return first + second;
    }
    Number left = number(one, name, at);
    Number right = number(other, name, at);
    if (name.equals("mod") && right.doubleValue() == 0) {
      throw EngineException.at(
          EngineException.Kind.OUT_OF_RANGE, at, "there is no remainder of a division by zero");
    }
    return count == 1
        ? Scalars.compute("-", 0L, left, at)
        : name.equals("%")
            ? Scalars.compute("/", left.doubleValue(), right, at)
            : Scalars.compute(name, left, right, at);
  }

  private Number number(Object value, String user, Position at) {
    if (Atoms.plain(value) instanceof Number number) {
      return number;
    }
    throw compiler.wrongType(
        at, user + " takes numbers" + (user.equals("+") ? ", or two strings" : ""), value);
  }

  static Sequence<Object> slice(Sequence<Object> tuples, long from, long to) {
    long first = Math.max(from, 0);
    return to <= first ? Sequence.empty() : tuples.slice(first, to - first);
  }

  private Compiled ofSequence(
      Signature function, List<Compiled> arguments, TmqlExpression lastNode, Position at) {
    Compiled input = arguments.get(0);
    Function<Context, Sequence<Object>> tuples =
        context -> compiler.checking(input.run(context)).map(Atoms::atomified);
    Type type = input.type();
    Type texts =
        new Type(
            Lists.map(
                type.columns(), column -> new Type.Column("value", Kinds.mask(Kinds.STRING), 0)),
            type.isWide());
    return switch (function.id()) {
      case "concat", "except", "compare" ->
          combined(function.symbol(), input, arguments.get(1), lastNode, at);
      case "count" ->
          Compiled.single(Type.INTEGER, context -> compiler.checking(input.run(context)).count());
      case "uniq" -> new Compiled(type, context -> TupleSet.distinct(tuples.apply(context)));
      case "has-datatype" ->
          new Compiled(
              texts,
              context ->
                  tuples
                      .apply(context)
                      .map(
                          tuple ->
                              Atoms.tuple(Lists.map(Atoms.valuesOf(tuple), Atoms::datatypeOf))));
      case "has-variant" ->
          new Compiled(
              texts,
              context ->
                  arguments
                      .get(1)
                      .run(context)
                      .flatMap(
                          scope ->
                              tuples
                                  .apply(context)
                                  .map(
                                      tuple ->
                                          Atoms.tuple(
                                              Collections.nCopies(
                                                  Atoms.valuesOf(tuple).size(),
                                                  Atoms.Undefined.UNDEF)))));
      case "slice" -> {
        Compiled bounds = compiler.tuples.product(arguments.subList(1, arguments.size()));
        yield new Compiled(
            type,
            context ->
                bounds
                    .run(context)
                    .flatMap(
                        pair ->
                            slice(tuples.apply(context), bound(pair, 0, at), bound(pair, 1, at))));
      }
      case "zigzag", "zagzig" ->
          Compiled.single(
              type.wide(),
              context -> flattened(tuples.apply(context), function.id().equals("zagzig")));
      case "min", "max" ->
          Compiled.single(
              type.single(),
              context ->
                  extreme(
                      tuples.apply(context).flatMap(Paths::values),
                      function.id().equals("min") ? -1 : 1));
      default ->
          Compiled.single(
              Type.of(function.id().equals("avg") ? FLOAT : INT | (type.kinds() & FLOAT)),
              context -> total(tuples.apply(context).flatMap(Paths::values), function.id(), at));
    };
  }

  private long bound(Object pair, int index, Position at) {
    Object value = Atoms.plain(Atoms.valuesOf(pair).get(index));
    if (value instanceof Long bound) {
      return bound;
    }
    throw compiler.wrongType(at, "fn:slice takes integers", value);
  }

  private static @Nullable Object flattened(Sequence<Object> tuples, boolean byColumn) {
    List<List<Object>> all =
        Lists.map(tuples.toList(new Budget("a tuple"), Atoms::bytesOf), Atoms::valuesOf);
    List<Object> values =
        !byColumn
            ? all.stream().flatMap(List::stream).toList()
            : IntStream.range(0, all.stream().mapToInt(List::size).max().orElse(0))
                .boxed()
                .flatMap(c -> all.stream().filter(row -> c < row.size()).map(row -> row.get(c)))
                .toList();
    return values.isEmpty() ? null : Atoms.tuple(values);
  }

  private @Nullable Object extreme(Sequence<Object> values, int sign) {
    Object best = values.next();
    for (Object value = best; value != null; value = values.next()) {
      best =
          best == null || Integer.signum(compiler.texts.compare(value, best)) == sign
              ? value
              : best;
    }
    return best;
  }

  private @Nullable Object total(Sequence<Object> values, String name, Position at) {
    boolean isMean = name.equals("avg");
    Number sum = isMean ? (Number) 0.0 : (Number) 0L;
    long count = 0;
    for (Object value = values.next();
        value != null && sum != null;
        value = values.next(), count++) {
      sum = Scalars.compute("+", sum, number(value, "fn:" + name, at), at);
    }
    return isMean && sum != null ? Scalars.compute("/", sum, count, at) : sum;
  }
}
