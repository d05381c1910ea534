package io.pql.engine.language.qql;

import static io.pql.engine.expr.ValueType.DURATION;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.TEXT;
import static io.pql.engine.expr.ValueType.TIMESTAMP;
import static io.pql.engine.language.qql.function.QqlFunctions.convert;

import io.pql.engine.Oddities;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.function.QqlFunctions;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.qql.QqlExpression;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The functions that a statement can name: their parameters, and how their arguments are coerced.
 */
final class Calls {
  /**
   * How a function is called.
   *
   * @param last the value of the last parameter where it is left out; null if it must be given
   */
  private record Signature(
      String name,
      String namespace,
      List<String> parameters,
      @Nullable Expr last,
      BiFunction<List<Expr>, Position, Expr> code) {}

  private static final Map<String, String> NAMESPACES =
      Map.of(
          "math",
          "Math",
          "date",
          "Dates",
          "dates",
          "Dates",
          "timespan",
          "Dates",
          "text",
          "Text",
          "string",
          "Text",
          "aggregate",
          "Aggregate",
          "aggregation",
          "Aggregate");

  private static final Map<String, ValueType> TYPES =
      Map.of(
          "Int",
          INTEGER,
          "Decimal",
          ValueType.DECIMAL,
          "Float",
          NUMBER,
          "Date",
          TIMESTAMP,
          "Text",
          TEXT,
          "String",
          TEXT,
          "Time",
          ValueType.TIME,
          "Timespan",
          DURATION,
          "Integer",
          INTEGER,
          "Boolean",
          ValueType.BOOLEAN);

  private static final Map<String, Signature> FUNCTIONS = functions();

  private final Binder binder;

  Calls(Binder binder) {
    this.binder = binder;
  }

  private static Map<String, Signature> functions() {
    List<Signature> all =
        new ArrayList<>(
            List.of(
                new Signature(
                    "Round",
                    "Math",
                    List.of("value", "digits"),
                    Exprs.integer(0),
                    (in, at) ->
                        QqlFunctions.call(
                            "round", numeric(in.get(0)), convert(in.get(1), INTEGER))),
                unary(
                    "Abs",
                    "Math",
                    value ->
                        QqlFunctions.call(
                            "abs", value.type() == DURATION ? value : numeric(value))),
                unary("Floor", "Math", value -> QqlFunctions.call("floor", numeric(value))),
                unary("Ceil", "Math", value -> QqlFunctions.call("ceil", numeric(value))),
                unary("IsNaN", "Math", value -> QqlFunctions.call("isnan", convert(value, NUMBER))),
                unary("IsInf", "Math", value -> QqlFunctions.call("isinf", convert(value, NUMBER))),
                new Signature(
                    "Now", "Dates", List.of(), null, (in, at) -> QqlFunctions.call("now")),
                new Signature(
                    "SubString",
                    "Text",
                    List.of("text", "start", "length"),
                    Exprs.integer(Long.MAX_VALUE),
                    (in, at) ->
                        QqlFunctions.call(
                            "substring",
                            convert(in.get(0), TEXT),
                            convert(in.get(1), INTEGER),
                            convert(in.get(2), INTEGER))),
                new Signature(
                    "Pos",
                    "Text",
                    List.of("text", "part"),
                    null,
                    (in, at) ->
                        Operators.cased(
                            "pos", convert(in.get(0), TEXT), convert(in.get(1), TEXT), false)),
                new Signature(
                    "Format",
                    "Text",
                    List.of("value", "format"),
                    null,
                    (in, at) -> Operators.format(in.get(0), convert(in.get(1), TEXT), at)),
                new Signature(
                    "Cast",
                    "",
                    List.of("value", "type"),
                    null,
                    (in, at) -> cast(in.get(0), typeNamed(in.get(1), at)))));
    for (String part : List.of("Year", "Month", "Day")) {
      String entry = part.toLowerCase(Locale.ROOT);
      all.add(
          unary(
              part,
              "Dates",
              value ->
                  value.type() == DURATION
                      ? QqlFunctions.call(entry + "s", value)
                      : QqlFunctions.call(entry, convert(value, TIMESTAMP))));
    }
    for (String unit : List.of("Years", "Days", "Hours", "Minutes", "Seconds")) {
      all.add(
          unary(
              unit,
              "Dates",
              value -> QqlFunctions.call(unit.toLowerCase(Locale.ROOT), convert(value, DURATION))));
    }
    TYPES.forEach(
        (name, type) ->
            all.add(
                unary(
                    name,
                    type.isDatetime() || type.isInterval()
                        ? "Dates"
                        : type == TEXT ? "Text" : "Math",
                    value -> cast(value, type))));
    Map<String, Signature> named = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    all.forEach(signature -> named.put(signature.name, signature));
    return named;
  }

  private static Signature unary(String name, String namespace, UnaryOperator<Expr> code) {
    return new Signature(
        name, namespace, List.of("value"), null, (in, at) -> code.apply(in.get(0)));
  }

  private static Expr numeric(Expr value) {
    return value.type().isNumeric() ? value : convert(value, NUMBER);
  }

  private static Expr cast(Expr value, ValueType type) {
    return type == TIMESTAMP && value.type() == TIMESTAMP
        ? QqlFunctions.call("date", value)
        : convert(value, type);
  }

  private static ValueType typeNamed(Expr name, Position at) {
    Object given = name instanceof Expr.Literal literal ? literal.value() : null;
    return TYPES.entrySet().stream()
        .filter(type -> type.getKey().equalsIgnoreCase(String.valueOf(given)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () ->
                StatementException.meaning(
                    at,
                    "Cast takes the name of a type in quotes: "
                        + String.join(", ", new TreeSet<>(TYPES.keySet()))));
  }

  static List<String> names() {
    return Lists.concat(Aggregates.NAMES, FUNCTIONS.keySet());
  }

  static boolean exists(String name) {
    return FUNCTIONS.containsKey(name) || Aggregates.named(name) != null;
  }

  /** Whether what stands before a dot is a namespace. Fails if the function is not in it. */
  boolean isNamespace(QqlExpression target, String function, Context in) {
    String namespace =
        target instanceof QqlExpression.Name name
                && !binder.isTaken(name, in)
                && name.lookup() != QqlExpression.Lookup.PROPERTY
            ? NAMESPACES.get(name.name().toLowerCase(Locale.ROOT))
            : null;
    if (namespace == null) {
      return false;
    }
    List<String> members =
        namespace.equals("Aggregate")
            ? Aggregates.NAMES
            : FUNCTIONS.values().stream()
                .filter(each -> each.namespace.equals(namespace))
                .map(Signature::name)
                .toList();
    if (members.stream().noneMatch(function::equalsIgnoreCase)) {
      throw StatementException.meaning(
          target.position(),
          namespace
              + " has no function "
              + Oddities.quote(function)
              + "; it has "
              + String.join(", ", members));
    }
    return true;
  }

  /** {@code target} is what stands before the dot, and is the first argument. */
  Value call(
      QqlExpression node,
      String name,
      @Nullable Value target,
      List<QqlExpression.Argument> written,
      Context in) {
    Position at = node.position();
    String aggregate = Aggregates.named(name);
    Signature signature = FUNCTIONS.get(name);
    if (aggregate != null) {
      Value current =
          target == null && written.isEmpty() ? new Value.One(in.current, null) : target;
      return binder.aggregates.call(
          node,
          aggregate,
          arguments(unary(aggregate, "", value -> value), current, written, in, at).get(0),
          in);
    } else if (signature == null) {
      throw Binder.unknown(at, name, "there is no function", Stream.empty());
    }
    List<Value> arguments = arguments(signature, target, written, in, at);
    List<Expr> rest =
        arguments.stream()
            .skip(1)
            .map(value -> binder.operators.scalar(value, at, signature.name))
            .toList();
    if (arguments.isEmpty()) {
      return new Value.Scalar(signature.code.apply(rest, at));
    }
    return binder.sets.map(
        arguments.get(0),
        at,
        first ->
            new Value.Scalar(
                signature.code.apply(
                    Lists.concat(List.of(binder.operators.scalar(first, at, signature.name)), rest),
                    at)));
  }

  /** One for each parameter, in their order. */
  private List<Value> arguments(
      Signature signature,
      @Nullable Value target,
      List<QqlExpression.Argument> written,
      Context in,
      Position at) {
    List<String> parameters = signature.parameters;
    Map<Integer, Value> given = new TreeMap<>(target == null ? Map.of() : Map.of(0, target));
    boolean fits = true;
    for (QqlExpression.Argument argument : written) {
      int place =
          argument.name() == null
              ? given.size()
              : parameters.indexOf(argument.name().toLowerCase(Locale.ROOT));
      fits &= place >= 0 && given.put(place, binder.bind(argument.value(), in)) == null;
    }
    if (signature.last != null) {
      given.putIfAbsent(parameters.size() - 1, new Value.Scalar(signature.last));
    }
    if (!fits || given.size() != parameters.size() || given.containsKey(parameters.size())) {
      throw StatementException.meaning(
          at,
          "these arguments do not fit "
              + signature.name
              + "("
              + String.join(", ", parameters)
              + ")"
              + (signature.last == null ? "" : ", whose last can be left out"));
    }
    return List.copyOf(given.values());
  }
}
