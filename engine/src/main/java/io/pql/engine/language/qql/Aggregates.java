package io.pql.engine.language.qql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.Value.Many;
import io.pql.engine.language.qql.Value.One;
import io.pql.engine.language.qql.Value.Packed;
import io.pql.engine.language.qql.Value.Scalar;
import io.pql.engine.language.qql.function.QqlAggregates;
import io.pql.engine.language.qql.function.QqlFunctions;
import io.pql.engine.language.qql.function.SetFunctions;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Expr.Form.Kind;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Symbol;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.qql.QqlExpression;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reduces a list, the members of a group or the rows of a block to one value. */
final class Aggregates {
  static final List<String> NAMES =
      List.of("Any", "Empty", "First", "Last", "Min", "Max", "Count", "Sum", "Average", "Median");

  /** Rows, and what makes some calls over them into columns of whoever has them. */
  record Rows(Source source, Consumer<Map<Symbol, AggregateCall>> reducer) {
    List<Symbol> reduce(List<AggregateCall> calls) {
      Map<Symbol, AggregateCall> named = new LinkedHashMap<>();
      for (AggregateCall call : calls) {
        ValueType result = call.function().result();
        named.put(
            new Symbol(
                call.function().name(),
                result == ValueType.ANY ? call.arguments().get(0).type() : result),
            call);
      }
      reducer.accept(named);
      return List.copyOf(named.keySet());
    }
  }

  private final Binder binder;

  Aggregates(Binder binder) {
    this.binder = binder;
  }

  /** The spelling of an aggregate; null if there is none of that name. */
  static @Nullable String named(String name) {
    return NAMES.stream().filter(name::equalsIgnoreCase).findFirst().orElse(null);
  }

  Rows rowsOf(Source source) {
    return new Rows(source, calls -> binder.plans.aggregate(source, calls));
  }

  /** Reduces the last step to many that a value has or, with none left, the block's own rows. */
  Value reduce(QqlExpression node, Value target, Context in, BiFunction<Rows, Value, Value> how) {
    if (target.isSet()) {
      Many list = binder.sets.asList(target, node.position());
      return list.element().isSet()
          ? new Many(list.source(), reduce(node, list.element(), in, how))
          : how.apply(rowsOf(list.source()), list.element());
    } else if (in.origin != null) {
      return binder.bind(node, in.origin);
    }
    Context.Grouping grouping = in.grouping;
    Source rows = grouping == null ? in.rows : grouping.members();
    if (rows == null) {
      throw StatementException.meaning(
          node.position(),
          "this aggregate has no list before it, so it would reduce the rows that it helps to"
              + " choose; "
              + (in.block.isGrouping()
                  ? "test groups in having"
                  : "that is allowed only in select"));
    }
    return how.apply(
        new Rows(
            rows,
            calls -> {
              if (grouping == null) {
                binder.plans.aggregate(rows, calls);
              } else if (binder.derivations.depend(
                  new Source.Group(List.of(), calls).uses(), in.reduced, Set.of())) {
                throw StatementException.meaning(
                    node.position(), "the members of this group have been reduced already");
              } else {
                grouping.step().calls().putAll(calls);
              }
              in.reduced.addAll(calls.keySet());
            }),
        target);
  }

  Value call(QqlExpression node, String name, Value target, Context in) {
    Position at = node.position();
    return reduce(
        node,
        target,
        in,
        (rows, element) ->
            switch (name) {
              case "Count" -> new Scalar(count(rows));
              case "Any", "Empty" ->
                  new Scalar(
                      Exprs.test(
                          name.equals("Any") ? Kind.GREATER : Kind.EQUAL,
                          count(rows),
                          Exprs.integer(0)));
              case "First", "Last" ->
                  first(rows, element, rows.source().order(), name.equals("Last"), at);
              default -> ofAll(name, rows, element, at);
            });
  }

  private static Expr count(Rows rows) {
    return Operators.coalesce(
        rows.reduce(List.of(AggregateCall.of(Functions.COUNT))).get(0), Exprs.integer(0));
  }

  Expr any(Source source) {
    return Exprs.test(Kind.GREATER, count(rowsOf(source)), Exprs.integer(0));
  }

  private Symbol symbolOf(Expr value) {
    return binder.derivations.symbolOf(value);
  }

  private Value first(Rows rows, Value value, List<OrderKey> order, boolean fromEnd, Position at) {
    if (value instanceof Value.Group group) {
      return new Value.Group(
          group.block(), inner -> first(rows, group.via().apply(inner), order, fromEnd, at));
    } else if (value.isSet()) {
      Packed set = binder.sets.packed(value, at);
      return new Packed(
          orEmpty(((Scalar) first(rows, new Scalar(set.set()), order, fromEnd, at)).expr()),
          set.like());
    }
    List<Symbol> columns =
        value instanceof One one ? one.entity().key : List.of(symbolOf(((Scalar) value).expr()));
    List<Symbol> firsts =
        rows.reduce(Lists.map(columns, column -> QqlAggregates.first(column, order, fromEnd)));
    return value instanceof One one
        ? binder.rekeyed(one, firsts, traceOf(rows, one))
        : new Scalar(firsts.get(0));
  }

  /** The owner's column with the trace of an element, if that is an event of the list itself. */
  static @Nullable Symbol traceOf(Rows rows, Value element) {
    return element instanceof One one && one.entity().key.equals(rows.source().identity())
        ? rows.source().trace()
        : null;
  }

  private static Expr orEmpty(Expr set) {
    return Operators.coalesce(set, SetFunctions.of(List.of(), List.of()));
  }

  /** All values, as one set. */
  Packed pack(Rows rows, Value element, Position at) {
    Symbol all =
        rows.reduce(
                List.of(
                    QqlAggregates.all(symbolOf(Sets.member(element, at)), rows.source().order())))
            .get(0);
    return new Packed(
        orEmpty(all),
        element instanceof Scalar scalar
            ? new Scalar(Exprs.nullOf(scalar.expr().type()))
            : element);
  }

  /** Those that are null if any value is. */
  private Value ofAll(String name, Rows rows, Value element, Position at) {
    boolean isExtreme = name.equals("Min") || name.equals("Max");
    Expr given =
        isExtreme && element instanceof One one
            ? one.entity().identity()
            : binder.operators.scalar(element, at, name + " of each row");
    Symbol value = symbolOf(isExtreme ? given : Operators.number(given));
    ValueType type = value.type();
    if (type == ValueType.NULL) {
      return Scalar.NULL;
    } else if (!isExtreme
        && !type.isNumeric()
        && type != ValueType.DURATION
        && !(name.equals("Median") && type.isDatetime())) {
      throw StatementException.meaning(
          at, name + " takes numbers or timespans, not " + element.describe());
    }
    List<AggregateCall> calls =
        switch (name) {
          case "Sum" -> List.of(QqlAggregates.sum(value));
          case "Average" ->
              List.of(
                  QqlAggregates.sum(
                      type == ValueType.INTEGER
                          ? symbolOf(QqlFunctions.convert(value, ValueType.NUMBER))
                          : value));
          case "Median" ->
              List.of(QqlAggregates.middle(value, false), QqlAggregates.middle(value, true));
          default ->
              List.of(
                  type != ValueType.TEXT
                      ? AggregateCall.of(name.equals("Min") ? Functions.MIN : Functions.MAX, value)
                      : QqlAggregates.first(
                          value,
                          Lists.concat(
                              List.of(
                                  new OrderKey(
                                      symbolOf(Operators.folded(value)),
                                      SortOrder.nullsHigh(name.equals("Max")))),
                              rows.source().order()),
                          false));
        };
    List<Symbol> parts =
        rows.reduce(
            Lists.concat(
                List.of(
                    AggregateCall.of(Functions.COUNT), AggregateCall.of(Functions.COUNT, value)),
                calls));
    Expr result =
        name.equals("Average")
            ? share(parts.get(2), parts.get(0))
            : name.equals("Median") ? between(parts.get(2), parts.get(3)) : parts.get(2);
    Expr whole =
        Entity.onlyIf(
            QqlAggregates.isComplete(
                parts.get(0),
                parts.get(1),
                at.prefix()
                    + name
                    + " is null wherever one of its values is; to leave nulls out, filter the list"
                    + " or the block with where not isnull, as in Events { where not isnull Total"
                    + " }.Total."
                    + name),
            result);
    return element instanceof One one
        ? binder.rekeyed(one, one.entity().keyIn(symbolOf(whole)), null)
        : new Scalar(whole);
  }

  private static Expr share(Expr sum, Expr count) {
    return sum.type() == ValueType.DURATION
        ? QqlFunctions.call("share", sum, count)
        : requireNonNull(Operators.compute("/", sum, count));
  }

  private static Expr between(Expr low, Expr high) {
    if (!low.type().isNumeric()) {
      return QqlFunctions.call("between", low, high);
    }
    Expr wide = low.type() == ValueType.INTEGER ? QqlFunctions.convert(low, ValueType.NUMBER) : low;
    return share(requireNonNull(Operators.compute("+", wide, high)), Exprs.integer(2));
  }
}
