package io.pql.engine.language.qql;

import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.Selections.Chosen;
import io.pql.engine.language.qql.Value.Many;
import io.pql.engine.language.qql.Value.One;
import io.pql.engine.language.qql.function.QqlAggregates;
import io.pql.engine.language.qql.function.QqlFunctions;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Symbol;
import io.pql.grammar.StatementException;
import io.pql.grammar.qql.QqlBlock;
import io.pql.grammar.qql.QqlBlock.Item;
import io.pql.grammar.qql.QqlBlock.Section;
import io.pql.grammar.qql.QqlExpression;
import io.pql.grammar.qql.QqlExpression.Name;
import io.pql.grammar.qql.QqlExpression.Nested;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Applies the sections of a block to a list or an object, in the order in which they take effect.
 */
final class Blocks {
  private final Binder binder;

  Blocks(Binder binder) {
    this.binder = binder;
  }

  /** The whole statement. */
  Output.Rows root(Metaclass metaclass, QqlBlock block) {
    for (QqlExpression condition : conditions(block)) {
      if (wantsEmpty(condition) != null) {
        throw StatementException.meaning(
            condition.position(), "by itself, empty stands only in the block of a relation");
      }
    }
    Supplier<Many> all = () -> Entity.list(binder.model.of(metaclass), List.of(), List.of());
    Value rows =
        block.isGrouping()
            ? grouped(all.get(), all, block, null, "Objects")
            : standard(all.get(), block, null);
    return (Output.Rows) binder.selections.output(metaclass.title(), rows, block.position());
  }

  Value nested(Nested node, Context in) {
    if (!node.block().isGrouping()) {
      return applied(binder.bind(node.target(), in), node, in);
    }
    Many list = listOf(node, in);
    String name = binder.spelling(node.target());
    return grouped(
        list,
        () -> listOf(node, in),
        node.block(),
        in,
        name == null || name.isEmpty() ? "Objects" : name);
  }

  private Many listOf(Nested node, Context in) {
    Value target = binder.bind(node.target(), in);
    Many list =
        target instanceof One one
            ? one.entity().asList()
            : target.isSet()
                ? binder.sets.flattened(
                    binder.sets.asList(target, node.position()), node.position())
                : null;
    if (list == null || !(list.element() instanceof One)) {
      throw misplaced(node, target);
    }
    return list;
  }

  private static StatementException misplaced(Nested node, Value target) {
    return StatementException.meaning(
        node.block().position(),
        "a block follows a relation, not " + Sets.innermost(target).describe());
  }

  private Value applied(Value target, Nested node, Context in) {
    if (target instanceof One one) {
      return toOne(one, node.block(), in);
    } else if (target.equals(Value.Scalar.NULL)) {
      return target;
    } else if (!(Sets.innermost(target) instanceof One)) {
      throw misplaced(node, target);
    }
    Many list = binder.sets.asList(target, node.position());
    return list.element().isSet()
        ? new Many(list.source(), applied(list.element(), node, in))
        : standard(list, node.block(), in);
  }

  private static Context open(One object, QqlBlock block, @Nullable Context outer) {
    for (Item item : block.items()) {
      if (item.variable() != null && object.entity().type.links().containsKey(item.variable())) {
        throw StatementException.meaning(
            item.position(),
            item.variable() + " is a relation, which no variable can hide; choose another name");
      } else if (!block.isGrouping()
          && (item.section() == Section.GROUPBY || item.section() == Section.HAVING)) {
        throw StatementException.meaning(
            item.position(),
            item.section().name().toLowerCase(Locale.ROOT)
                + " needs the word group before the metaclass or relation");
      }
    }
    // Inside objects { }, the variables of the group's block are those of each member.
    Context lender = object.block();
    boolean isMember =
        lender != null
            && lender.isForMembers
            && outer != null
            && lender.block.position().equals(outer.block.position());
    return new Context(block, isMember ? lender : outer, object.entity(), null);
  }

  private static List<QqlExpression> conditions(QqlBlock block) {
    List<QqlExpression> all = new ArrayList<>();
    block.in(Section.WHERE).forEach(item -> addConjuncts(item.used(), all));
    return all;
  }

  private static void addConjuncts(QqlExpression condition, List<QqlExpression> all) {
    if (condition instanceof QqlExpression.Binary binary && binary.operator().equals("and")) {
      addConjuncts(binary.left(), all);
      addConjuncts(binary.right(), all);
    } else {
      all.add(condition);
    }
  }

  /**
   * True for a bare {@code empty}, false for {@code not empty}, and null for any other condition.
   */
  private static @Nullable Boolean wantsEmpty(QqlExpression condition) {
    boolean isNegated =
        condition instanceof QqlExpression.Unary unary && unary.operator().equals("not");
    QqlExpression word = isNegated ? ((QqlExpression.Unary) condition).operand() : condition;
    return Binder.isKeyword(word, "empty") ? Boolean.valueOf(!isNegated) : null;
  }

  private List<Expr> where(Context in) {
    List<Expr> tests = new ArrayList<>();
    for (QqlExpression condition : conditions(in.block)) {
      if (wantsEmpty(condition) == null) {
        tests.addAll(
            Exprs.conjuncts(
                binder.operators.condition(binder.bind(condition, in), condition.position())));
      }
    }
    return in.block.isGrouping() ? tests : Lists.concat(tests, demands(in));
  }

  /**
   * What the selected relations ask of their owner with a bare {@code empty} or {@code not empty}.
   */
  private List<Expr> demands(Context in) {
    List<Expr> tests = new ArrayList<>();
    for (Item item : in.block.in(Section.SELECT)) {
      Item assignment = item.used() instanceof Name name ? in.assignment(name.name()) : null;
      if ((assignment == null ? item : assignment).expression() instanceof Nested nested) {
        for (QqlExpression condition : conditions(nested.block())) {
          Boolean wantsEmpty = wantsEmpty(condition);
          if (wantsEmpty != null) {
            Many list = listOf(nested, in);
            Expr any =
                binder.aggregates.any(
                    list.source().keeping(where(open((One) list.element(), nested.block(), in))));
            tests.add(wantsEmpty ? Exprs.not(any) : any);
          }
        }
      }
    }
    return tests;
  }

  private Many standard(Many list, QqlBlock block, @Nullable Context outer) {
    Context in = open((One) list.element(), block, outer);
    return new Many(finished(list.source().keeping(where(in)), in), new One(in.current, in));
  }

  private Value toOne(One object, QqlBlock block, Context outer) {
    Context in = open(object, block, outer);
    List<Expr> tests = where(in);
    finished(in.current.asList().source().keeping(tests), in);
    One bound = new One(in.current, in);
    Expr isKept = keepsFirst(block) ? Exprs.and(tests) : Exprs.FALSE;
    return isKept.equals(Exprs.TRUE)
        ? bound
        : binder.rekeyed(
            bound,
            Lists.map(in.current.key, key -> Entity.onlyIf(binder.derivations.shared(isKept), key)),
            in.current.trace);
  }

  boolean keepsFirst(QqlBlock block) {
    return binder.count(block.offset(), "offset", 0) == 0
        && binder.count(block.limit(), "limit", 1) > 0;
  }

  /** {@code lists} gives the same rows again, under other columns. */
  private Many grouped(
      Many list, Supplier<Many> lists, QqlBlock block, @Nullable Context outer, String listName) {
    if (block.in(Section.GROUPBY).isEmpty()) {
      throw StatementException.meaning(block.position(), "a group needs a key, as in groupby Name");
    }

    Context in = open((One) list.element(), block, outer);
    Source members = list.source().keeping(where(in));
    List<Chosen> keys = keys(in);
    Source.Group step = new Source.Group(columnsOf(keys, "groupby"), new LinkedHashMap<>());
    for (Chosen key : keys) {
      if (key.value() instanceof Value.Scalar text && text.expr().type() == ValueType.TEXT) {
        // Under its own column, so that whatever is computed from a key is that of its first
        // spelling.
        step.calls()
            .put(
                (Symbol) text.expr(),
                QqlAggregates.first((Symbol) text.expr(), members.order(), false));
      }
    }
    in.grouping =
        new Context.Grouping(members, step, keys, () -> membersOf(lists.get(), in, step), listName);
    List<Expr> having = new ArrayList<>();
    for (Item item : block.in(Section.HAVING)) {
      Expr test = binder.operators.condition(binder.bind(item.used(), in), item.position());
      binder.selections.requireGrouped(Exprs.symbols(test), in, item.position());
      having.add(test);
    }
    having.addAll(demands(in));
    return new Many(
        finished(members.grouped(step).keeping(having), in),
        new Value.Group(in, UnaryOperator.identity()));
  }

  private List<Chosen> keys(Context in) {
    return Lists.map(
        Selections.unique(binder.selections.expand(Section.GROUPBY, in)),
        key ->
            key.value() instanceof Value.Scalar scalar
                ? new Chosen(
                    key.position(),
                    key.label(),
                    key.identity(),
                    new Value.Scalar(binder.derivations.symbolOf(scalar.expr())))
                : key);
  }

  /** The same rows as were grouped, read again and tied to their group by its keys. */
  private Many membersOf(Many list, Context group, Source.Group step) {
    Entity member = ((One) list.element()).entity();
    Context opened = open((One) list.element(), group.block, group.outer);
    Context in = new Context(group.block, opened.outer, member, group);
    in.isForMembers = true;
    Source rows = list.source().keeping(where(in));
    List<Symbol> own = columnsOf(keys(in), "groupby");
    return new Many(
        rows.then(
            new Source.Within(
                IntStream.range(0, own.size())
                    .mapToObj(k -> new Source.Tie(own.get(k), step.keys().get(k), true))
                    .toList())),
        new One(member, in));
  }

  /** The columns that items are sorted or grouped by. */
  private List<Symbol> columnsOf(List<Chosen> items, String section) {
    List<Symbol> columns = new ArrayList<>();
    for (Chosen item : items) {
      columns.addAll(
          item.value() instanceof One one
              ? one.entity().key
              : List.of(
                  binder.derivations.symbolOf(
                      Operators.folded(
                          binder.operators.scalar(item.value(), item.position(), section)))));
    }
    return columns;
  }

  /** Sorts, drops repeats, selects and pages. */
  private Source finished(Source chosen, Context in) {
    Source rows = chosen.sortedBy(order(in));
    if (in.block.isDistinct()) {
      rows = rows.then(new Source.Page(distinctKeys(rows, in), rows.order(), 0, 1));
    }
    in.rows = rows;
    binder.selections.of(in);
    for (Item item : in.block.items()) {
      // Even a variable that nothing uses must name what there is.
      if (item.section() == Section.VAR) {
        binder.variable(item, in, item.position());
      }
    }
    int offset = binder.count(in.block.offset(), "offset", 0);
    int limit = binder.count(in.block.limit(), "limit", Integer.MAX_VALUE);
    return offset == 0 && limit == Integer.MAX_VALUE
        ? rows
        : rows.then(new Source.Page(List.of(), rows.order(), offset, limit));
  }

  private List<OrderKey> order(Context in) {
    record Key(List<OrderKey> columns, int priority, int place) {}
    List<Key> keys = new ArrayList<>();
    for (Item item : in.block.in(Section.ORDERBY)) {
      boolean isDefault = Binder.isKeyword(item.used(), "default");
      List<Symbol> columns =
          !isDefault
              ? columnsOf(binder.selections.expand(item.used(), in), "orderby")
              : in.grouping == null ? in.current.key : in.grouping.step().keys();
      binder.selections.requireGrouped(columns, in, item.position());
      QqlBlock.Ordering ordering = item.ordering();
      keys.add(
          new Key(
              Lists.map(
                  columns,
                  column -> new OrderKey(column, SortOrder.nullsHigh(ordering.isDescending()))),
              binder.count(ordering.priority(), "priority", 0),
              binder.count(ordering.place(), "pos", -1)));
    }
    keys.sort(Comparator.comparing(Key::priority).reversed());
    for (Key key : List.copyOf(keys)) {
      if (key.place >= 0) {
        keys.remove(key);
        keys.add(Math.min(key.place, keys.size()), key);
      }
    }
    return keys.stream().flatMap(key -> key.columns.stream()).toList();
  }

  private List<Symbol> distinctKeys(Source rows, Context in) {
    if (!in.block.in(Section.DISTINCT).isEmpty()) {
      List<Symbol> keys = columnsOf(binder.selections.expand(Section.DISTINCT, in), "distinct");
      binder.selections.requireGrouped(keys, in, in.block.in(Section.DISTINCT).get(0).position());
      return keys;
    }
    // The selection decides the rows that its aggregates then reduce, so it is bound twice.
    in.rows = rows;
    List<Symbol> keys = new ArrayList<>();
    addValues(binder.selections.of(in).outputs(), keys);
    if (in.grouping == null) {
      in.selection = null;
      in.bound.clear();
      List<Item> selected = in.block.in(Section.SELECT);
      if (selected.isEmpty()
          || selected.stream().anyMatch(item -> Binder.isKeyword(item.used(), "default"))) {
        keys.removeAll(in.current.key);
      }
    }
    return Lists.map(
        keys,
        key ->
            binder.derivations.symbolOf(
                Operators.folded(
                    key.type() == ValueType.COMPOSITE
                        ? QqlFunctions.convert(key, ValueType.TEXT)
                        : key)));
  }

  private static void addValues(List<Output> outputs, List<Symbol> values) {
    for (Output output : outputs) {
      if (output instanceof Output.Cell cell && !cell.isList()) {
        values.add(cell.value());
      } else if (output instanceof Output.Related related) {
        addValues(related.items(), values);
      }
    }
  }
}
