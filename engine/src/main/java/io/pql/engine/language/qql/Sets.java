package io.pql.engine.language.qql;

import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.Value.Listed;
import io.pql.engine.language.qql.Value.Many;
import io.pql.engine.language.qql.Value.One;
import io.pql.engine.language.qql.Value.Packed;
import io.pql.engine.language.qql.Value.Scalar;
import io.pql.engine.language.qql.function.QqlFunctions;
import io.pql.engine.language.qql.function.SetFunctions;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Symbol;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the three forms of a set into each other, and tests their members. */
final class Sets {
  private final Binder binder;

  Sets(Binder binder) {
    this.binder = binder;
  }

  /** Sets inside it give their members. */
  static Listed listed(List<Value> items) {
    return new Listed(
        items.stream()
            .flatMap(
                item -> item instanceof Listed inner ? inner.items().stream() : Stream.of(item))
            .toList());
  }

  /** A value of the kind that the members of a set are; any other value itself. */
  static Value innermost(Value value) {
    if (value instanceof Listed listed) {
      return listed.items().stream()
          .map(Sets::innermost)
          .reduce(Sets::common)
          .orElse(new Scalar(Exprs.nullOf(ValueType.TEXT)));
    }
    return value instanceof Many many
        ? innermost(many.element())
        : value instanceof Packed packed ? packed.like() : value;
  }

  private static Value common(Value one, Value other) {
    if (one instanceof Scalar a && other instanceof Scalar b) {
      return new Scalar(Exprs.nullOf(Operators.common(a.expr().type(), b.expr().type())));
    }
    return one instanceof Scalar ? other : one;
  }

  /** One list for all the steps of a chain. */
  Many flattened(Many list, Position position) {
    if (!list.element().isSet()) {
      return list;
    }
    Many inner = flattened(asList(list.element(), position), position);
    return new Many(list.source().expanded(inner.source()), inner.element());
  }

  Many asList(Value set, Position position) {
    if (set instanceof Many list) {
      return list;
    }
    Packed packed = packed(set, position);
    Symbol members = binder.derivations.symbolOf(packed.set());
    Symbol number = new Symbol("member", ValueType.INTEGER);
    return new Many(
        Source.of(
            new Source.Count(
                number, binder.derivations.symbolOf(QqlFunctions.call("size", members))),
            List.of(number),
            null),
        item(
            new Packed(members, packed.like()),
            QqlFunctions.call("-", number, Exprs.integer(1)),
            null));
  }

  /** The member at an index from 0. */
  Value item(Packed set, Expr index, @Nullable Symbol trace) {
    if (set.like() instanceof One one) {
      return binder.rekeyed(
          one,
          one.entity().keyIn(SetFunctions.item(set.set(), index, one.entity().identity().type())),
          trace);
    }
    return new Scalar(SetFunctions.item(set.set(), index, ((Scalar) set.like()).expr().type()));
  }

  /** What is no set becomes one of itself. */
  Packed packed(Value value, Position position) {
    if (value instanceof Packed packed) {
      return packed;
    } else if (value instanceof Many many) {
      Many flat = flattened(many, position);
      return binder.aggregates.pack(
          binder.aggregates.rowsOf(flat.source()), flat.element(), position);
    }
    List<Value> items = value instanceof Listed listed ? listed.items() : List.of(value);
    Value like = innermost(value);
    items.forEach(item -> checkAlike(like, item, position));
    return new Packed(
        SetFunctions.of(
            Lists.map(
                items,
                item -> item.isSet() ? packed(item, position).set() : member(item, position)),
            Lists.map(items, Value::isSet)),
        like);
  }

  /** What stands for a value or an object in a set. */
  static Expr member(Value value, Position position) {
    if (value instanceof Value.Group) {
      throw StatementException.meaning(
          position, "groups cannot be the members of a set; take a key or an aggregate of them");
    }
    return value instanceof One one ? one.entity().identity() : ((Scalar) value).expr();
  }

  /** Objects mix only with those of their metaclass, and with nothing at all. */
  static void checkAlike(Value left, Value right, Position position) {
    Value one = innermost(left);
    Value other = innermost(right);
    boolean isNothing =
        Stream.of(left, right)
            .anyMatch(side -> side.equals(Scalar.NULL) || side.equals(new Listed(List.of())));
    boolean areAlike =
        (one instanceof One a && other instanceof One b)
            ? a.entity().type.metaclass() == b.entity().type.metaclass()
            : one instanceof Scalar && other instanceof Scalar;
    if (!areAlike && !isNothing) {
      throw StatementException.meaning(
          position, one.describe() + " cannot be compared with " + other.describe());
    }
  }

  /** Applies a step to a value, or to each member of a set. */
  Value map(Value value, Position position, UnaryOperator<Value> step) {
    if (value instanceof Listed listed) {
      return listed(Lists.map(listed.items(), item -> map(item, position, step)));
    } else if (!value.isSet()) {
      return step.apply(value);
    }
    Many list = asList(value, position);
    return new Many(list.source(), map(list.element(), position, step));
  }

  /** Whether a test is true of a value, or of some member of a set. */
  Expr some(Value value, Position position, Function<Value, Expr> test) {
    if (value instanceof Listed listed) {
      return Exprs.or(Lists.map(listed.items(), item -> some(item, position, test)));
    } else if (!value.isSet()) {
      return test.apply(value);
    }
    Many list = asList(value, position);
    return binder.aggregates.any(
        list.source().keeping(List.of(some(list.element(), position, test))));
  }

  /** Union or difference. */
  Packed combined(String operator, Value left, Value right, Position position) {
    checkAlike(left, right, position);
    Value like =
        operator.equals("+")
            ? innermost(
                new Listed(
                    Stream.of(left, right)
                        .filter(side -> !side.equals(new Listed(List.of())))
                        .toList()))
            : innermost(left);
    return new Packed(
        binder.derivations.shared(
            call(operator, packed(left, position), packed(right, position), false)),
        like);
  }

  /** Keys of objects are exact. */
  private static Expr call(String operator, Packed left, Packed right, boolean mindsCase) {
    return QqlFunctions.call(
        operator,
        left.set(),
        right.set(),
        (mindsCase || left.like() instanceof One) ? Exprs.TRUE : Exprs.FALSE);
  }

  /** Whether all members of the left are members of the right. */
  Expr isWithin(Value left, Value right, boolean mindsCase, Position position) {
    checkAlike(left, right, position);
    List<Value> wanted = left instanceof Listed listed ? listed.items() : List.of(left);
    boolean isWritten =
        !(right instanceof Many || right instanceof Packed)
            && !(right instanceof Listed listed && listed.items().stream().anyMatch(Value::isSet));
    boolean areConstant =
        wanted.stream()
            .allMatch(item -> item instanceof Scalar scalar && Exprs.isConstant(scalar.expr()));
    if (wanted.stream().anyMatch(Value::isSet)
        || !(isWritten || right instanceof Many)
        || wanted.size() > 8) {
      return call("in", packed(left, position), packed(right, position), mindsCase);
    }
    return Exprs.and(
        Lists.map(
            wanted,
            item -> {
              Value shared =
                  item instanceof Scalar scalar && !areConstant
                      ? new Scalar(binder.derivations.shared(scalar.expr()))
                      : item;
              Function<Value, Expr> test =
                  member ->
                      binder.operators.compare(
                          Expr.Form.Kind.EQUAL, shared, member, mindsCase, position);
              return right instanceof Many list && !areConstant
                  ? joined(flattened(list, position), test)
                  : hashed(some(right, position, test));
            }));
  }

  /**
   * Whether a list has a value of its owner. Its members are counted by value once, for all owners.
   */
  private Expr joined(Many list, Function<Value, Expr> equality) {
    Expr test = equality.apply(list.element());
    if (!Exprs.is(test, Expr.Form.Kind.EQUAL)
        || binder.derivations.depend(
            Exprs.symbols(test.operands().get(0)), list.source().own(), Set.of())) {
      return binder.aggregates.any(list.source().keeping(List.of(test)));
    }
    List<Symbol> sides = Lists.map(test.operands(), binder.derivations::symbolOf);
    return binder.aggregates.any(
        list.source()
            .then(new Source.Within(List.of(new Source.Tie(sides.get(1), sides.get(0), false)))));
  }

  /** Tests of one value against several constants, as one look-up. */
  private static Expr hashed(Expr test) {
    List<Expr> cases = test.operands();
    if (!Exprs.is(test, Expr.Form.Kind.OR)
        || !cases.stream()
            .allMatch(
                each ->
                    Exprs.is(each, Expr.Form.Kind.EQUAL)
                        && each.operands().get(0).equals(cases.get(0).operands().get(0))
                        && Exprs.isConstant(each.operands().get(1)))) {
      return test;
    }
    return new Expr.Form(
        Expr.Form.Kind.IN_LIST,
        Lists.concat(
            List.of(cases.get(0).operands().get(0)),
            Lists.map(cases, each -> each.operands().get(1))),
        ValueType.BOOLEAN);
  }
}
