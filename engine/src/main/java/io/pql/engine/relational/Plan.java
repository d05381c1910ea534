package io.pql.engine.relational;

import io.pql.engine.operator.stream.JoinOperator;
import io.pql.engine.result.Result;
import io.pql.engine.tables.Relation;
import io.pql.grammar.Scope;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A step that gives rows. Its maps keep their order. */
public sealed interface Plan {
  /** Its columns. Only those that a later step uses are ever computed. */
  List<Symbol> symbols();

  default List<Plan> inputs() {
    return List.of();
  }

  /** All that it reads from its inputs and from outer rows. */
  default List<? extends Expr> expressions() {
    return List.of();
  }

  /** A step with one input, whose columns it passes on unless it says otherwise. */
  sealed interface Unary extends Plan {
    Plan input();

    @Override
    default List<Symbol> symbols() {
      return input().symbols();
    }

    @Override
    default List<Plan> inputs() {
      return List.of(input());
    }
  }

  /** The least or greatest value of an id that a scan needs to read. */
  record Bound(Symbol id, Expr value, boolean isLeast) {}

  /** A table, with a symbol for each column. */
  record Scan(String name, Relation table, List<Symbol> symbols, List<Bound> bounds)
      implements Plan {
    @Override
    public List<Expr> expressions() {
      return Lists.map(bounds, Bound::value);
    }

    /** The scope that a symbol is the id of; null if it is no id of this table. */
    public @Nullable Scope idOf(Expr column) {
      int index = column instanceof Symbol symbol ? symbols.indexOf(symbol) : -1;
      return index < 0 ? null : table.columns().get(index).id();
    }
  }

  /** The result of a statement in another language. */
  record Foreign(Result result, List<Symbol> symbols) implements Plan {}

  /** Rows that are written out. */
  record Listed(List<Symbol> symbols, List<List<Expr>> rows) implements Plan {
    public static final Listed ONE_ROW = new Listed(List.of(), List.of(List.of()));

    @Override
    public List<Expr> expressions() {
      return rows.stream().flatMap(List::stream).toList();
    }
  }

  /** The numbers from 1 to a count. */
  record Series(Symbol number, Expr count) implements Plan {
    @Override
    public List<Symbol> symbols() {
      return List.of(number);
    }

    @Override
    public List<Expr> expressions() {
      return List.of(count);
    }
  }

  /** Each condition sees only the rows that those before it have passed. */
  record Filter(Plan input, List<Expr> expressions) implements Unary {}

  /** Adds columns. */
  record Extend(Plan input, Map<Symbol, Expr> added) implements Unary {
    @Override
    public List<Symbol> symbols() {
      return Lists.concat(input.symbols(), added.keySet());
    }

    @Override
    public List<Expr> expressions() {
      return List.copyOf(added.values());
    }

    /** Some symbols of its input, and the columns that it adds as other names for them. */
    List<Symbol> withAliases(List<Symbol> symbols) {
      return Lists.concat(
          symbols,
          added.keySet().stream()
              .filter(
                  alias -> added.get(alias) instanceof Symbol symbol && symbols.contains(symbol))
              .toList());
    }
  }

  /** A row for each group; without keys always exactly one. */
  record Group(Plan input, List<Symbol> keys, Map<Symbol, AggregateCall> calls) implements Unary {
    @Override
    public List<Symbol> symbols() {
      return Lists.concat(keys, calls.keySet());
    }

    @Override
    public List<Symbol> expressions() {
      return Lists.concat(
          keys, calls.values().stream().flatMap(call -> call.inputs().stream()).toList());
    }
  }

  /** Adds columns that depend on other rows. */
  record Window(
      Plan input, List<Symbol> partition, List<OrderKey> order, Map<Symbol, WindowCall> calls)
      implements Unary {
    @Override
    public List<Symbol> symbols() {
      return Lists.concat(input.symbols(), calls.keySet());
    }

    @Override
    public List<Symbol> expressions() {
      return Lists.concat(
          Lists.concat(partition, Lists.map(order, OrderKey::symbol)),
          calls.values().stream().flatMap(call -> call.inputs().stream()).toList());
    }
  }

  /** A stable sort. */
  record Sort(Plan input, List<OrderKey> keys) implements Unary {
    @Override
    public List<Symbol> expressions() {
      return Lists.map(keys, OrderKey::symbol);
    }
  }

  /** Skips {@code offset} rows, and gives at most {@code count}. */
  record Limit(Plan input, long offset, long count) implements Unary {}

  /** A column of the rows that are searched, and the value that it must have. */
  record Key(Expr wanted, Symbol column, boolean matchesNull) {}

  /**
   * The rows with some keys, from an input that is the same for all outer rows and is read once.
   */
  record Lookup(Plan input, List<Key> keys) implements Unary {
    @Override
    public List<Expr> expressions() {
      return Lists.concat(Lists.map(keys, Key::wanted), Lists.map(keys, Key::column));
    }
  }

  /** Searches the right for each row of the left. What its keys want are symbols of the left. */
  record Join(JoinOperator.Kind kind, Plan left, Plan right, List<Key> keys, List<Expr> conditions)
      implements Plan {
    /** A join whose keys the optimizer has yet to find. */
    public static Join on(JoinOperator.Kind kind, Plan left, Plan right, List<Expr> conditions) {
      return new Join(kind, left, right, List.of(), conditions);
    }

    @Override
    public List<Symbol> symbols() {
      return kind == JoinOperator.Kind.INNER || kind == JoinOperator.Kind.LEFT
          ? Lists.concat(left.symbols(), right.symbols())
          : left.symbols();
    }

    @Override
    public List<Plan> inputs() {
      return List.of(left, right);
    }

    @Override
    public List<Expr> expressions() {
      return Lists.concat(
          conditions, Lists.concat(Lists.map(keys, Key::wanted), Lists.map(keys, Key::column)));
    }
  }

  /** Runs the right with each row of the left as its outer row. */
  record Lateral(Plan left, Plan right, boolean keepsUnmatched) implements Plan {
    @Override
    public List<Symbol> symbols() {
      return Lists.concat(left.symbols(), right.symbols());
    }

    @Override
    public List<Plan> inputs() {
      return List.of(left, right);
    }
  }

  /** The rows of inputs that all have these symbols. */
  record Union(List<Symbol> symbols, List<Plan> inputs) implements Plan {}

  /** The rows of a seed, and those that a step makes of its own last rows, until it makes none. */
  record Recursion(List<Symbol> symbols, Plan seed, Plan step, Symbol round, boolean distinct)
      implements Plan {
    @Override
    public List<Plan> inputs() {
      return List.of(seed, step);
    }
  }

  /** The last rows of a recursion. It uses {@code round} so that nothing takes it for constant. */
  record LastRound(List<Symbol> symbols, Symbol round) implements Plan {
    @Override
    public List<Symbol> expressions() {
      return List.of(round);
    }
  }
}
