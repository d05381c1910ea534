package io.pql.engine.language.qql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.Source.Tie;
import io.pql.engine.language.qql.function.QqlFunctions;
import io.pql.engine.language.qql.function.SetFunctions;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Symbol;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An object of a metaclass as columns: its key, all of which is null if there is none, and its
 * properties.
 */
final class Entity {
  final Model.Description type;
  final List<Symbol> key;

  /** For an event, a column that has the id of its trace without a look-up, if there is one. */
  final @Nullable Symbol trace;

  private final List<Symbol> columns;
  private final Map<String, Entity> related = new HashMap<>();

  private Entity(Model.Description type, List<Symbol> columns, @Nullable Symbol trace) {
    this.type = type;
    this.columns = columns;
    this.key = Lists.map(type.keyColumns(), columns::get);
    this.trace = trace;
  }

  /** The objects whose named columns have the values of an owner's. */
  static Value.Many list(Model.Description type, List<String> tied, List<Symbol> values) {
    List<Symbol> columns = type.newSymbols();
    List<Tie> ties =
        IntStream.range(0, tied.size())
            .mapToObj(i -> new Tie(columns.get(type.column(tied.get(i))), values.get(i), false))
            .toList();
    Entity entity =
        new Entity(
            type,
            columns,
            type.metaclass() == Metaclass.EVENT ? columns.get(type.column("trace_id")) : null);
    return new Value.Many(
        Source.of(
            new Source.Read(type.scan(columns), ties),
            entity.key,
            tied.equals(List.of("trace_id")) ? values.get(0) : null),
        new Value.One(entity, null));
  }

  /** The object with a key. Its table is read only if another property is. */
  static Entity withKey(
      Model.Description type, List<Symbol> key, @Nullable Symbol trace, ListPlans plans) {
    List<Symbol> scanned = type.newSymbols();
    List<Symbol> columns = new ArrayList<>(scanned);
    List<Tie> ties = new ArrayList<>();
    boolean isInTrace = trace != null && type.metaclass() == Metaclass.EVENT;
    if (trace != null && isInTrace) {
      // The join then goes trace by trace, and holds no table.
      ties.add(new Tie(scanned.get(type.column("trace_id")), trace, false));
    }
    for (int k = 0; k < key.size(); k++) {
      ties.add(new Tie(columns.set(type.keyColumns().get(k), key.get(k)), key.get(k), false));
    }
    plans.lookUp(type.scan(scanned), ties);
    return new Entity(type, columns, isInTrace ? trace : null);
  }

  /** Itself as a list of one, or of none. */
  Value.Many asList() {
    return list(type, type.metaclass().table.primaryKey(), key);
  }

  Value.Scalar property(Model.Property property) {
    return new Value.Scalar(columns.get(property.column()));
  }

  private Symbol column(String name) {
    return columns.get(type.column(name));
  }

  Value follow(Metaclass.Link link, Binder binder) {
    Model.Description target = binder.model.of(link.target());
    if (link.isToMany()) {
      return list(target, link.to(), Lists.map(link.from(), this::column));
    }
    Entity entity = related.get(link.name());
    if (entity == null) {
      entity =
          withKey(
              target,
              Lists.map(keyOf(link, binder), binder.derivations::symbolOf),
              trace,
              binder.plans);
      related.put(link.name(), entity);
    }
    return new Value.One(entity, null);
  }

  private List<? extends Expr> keyOf(Metaclass.Link link, Binder binder) {
    if (link.from().isEmpty()) {
      boolean isNext = link.name().equals("Next");
      Expr end =
          isNext
              ? ((Value.One) follow(requireNonNull(type.links().get("Trace")), binder))
                  .entity()
                  .column("event_count")
              : Exprs.integer(1);
      return List.of(
          onlyIf(
              Exprs.test(Expr.Form.Kind.NOT_EQUAL, column("event_index"), end),
              QqlFunctions.call(isNext ? "+" : "-", key.get(0), Exprs.integer(1))));
    }
    List<Symbol> from = Lists.map(link.from(), this::column);
    // An event without a name has no activity.
    return link.from().contains("activity")
        ? List.of(onlyIf(Exprs.not(Exprs.isNull(from.get(1))), from.get(0)), from.get(1))
        : from;
  }

  static Expr onlyIf(Expr condition, Expr value) {
    return value.type() == ValueType.NULL
        ? value
        : Exprs.choice(condition, value, Exprs.nullOf(value.type()));
  }

  /** One value that is equal for equal objects, and sorts as their keys do. */
  Expr identity() {
    return key.size() == 1
        ? key.get(0)
        : onlyIf(
            Exprs.not(Exprs.isNull(key.get(0))),
            SetFunctions.of(List.copyOf(key), Collections.nCopies(key.size(), false)));
  }

  /** The key of the object of this metaclass that has an {@link #identity}. */
  List<Expr> keyIn(Expr identity) {
    return key.size() == 1
        ? List.of(identity)
        : IntStream.range(0, key.size())
            .mapToObj(k -> SetFunctions.item(identity, Exprs.integer(k), key.get(k).type()))
            .toList();
  }
}
