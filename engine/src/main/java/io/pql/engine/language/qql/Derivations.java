package io.pql.engine.language.qql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Symbol;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The columns that can be added to any rows which have their inputs: computed values, those of a
 * related object, and aggregates. A plan gets only the ones that it turns out to need.
 */
final class Derivations {
  /** Each list that reads an outer value repeats the plan of its owner, so plans can double. */
  private static final int MOST_STEPS = 600;

  /** Adds columns to some rows, and keeps those rows as they are. */
  interface Attachment {
    /** {@code lean} has the same rows, and fewer columns. */
    Plan attach(Plan rows, Plan lean);
  }

  private record Derivation(Collection<Symbol> inputs, Attachment attachment) {}

  private final Map<Symbol, Derivation> derivations = new HashMap<>();
  private final Map<Expr, Symbol> computed = new HashMap<>();
  private final Map<Symbol, Expr> definitions = new HashMap<>();
  private final IdentityHashMap<Plan, Integer> sizes = new IdentityHashMap<>();
  private final Cancellation cancellation;

  Derivations(Cancellation cancellation) {
    this.cancellation = cancellation;
  }

  void add(List<Symbol> symbols, Collection<Symbol> inputs, Attachment attachment) {
    Derivation derivation = new Derivation(inputs, attachment);
    symbols.forEach(symbol -> derivations.put(symbol, derivation));
  }

  /** A column with this value; the same one for equal expressions. */
  Symbol symbolOf(Expr value) {
    Symbol known = value instanceof Symbol symbol ? symbol : computed.get(value);
    if (known != null) {
      return known;
    }
    Symbol symbol = new Symbol("", value.type());
    computed.put(value, symbol);
    definitions.put(symbol, value);
    add(List.of(symbol), Exprs.symbols(value), (rows, lean) -> extended(rows, symbol, value));
    return symbol;
  }

  /** Values that do not depend on each other share a step. */
  private static Plan extended(Plan rows, Symbol symbol, Expr value) {
    if (rows instanceof Plan.Extend last && !Exprs.uses(value, last.added().keySet())) {
      Map<Symbol, Expr> added = new LinkedHashMap<>(last.added());
      added.put(symbol, value);
      return new Plan.Extend(last.input(), added);
    }
    return new Plan.Extend(rows, Map.of(symbol, value));
  }

  /** The value in a form that can stand in several places without being computed in each. */
  Expr shared(Expr value) {
    return value instanceof Expr.Literal ? value : symbolOf(value);
  }

  /** The column that has this value already, if there is one. That is how a key is known again. */
  Expr known(Expr value) {
    Symbol symbol = value instanceof Expr.Literal ? null : computed.get(value);
    return symbol == null ? value : symbol;
  }

  /** The same rows, with these columns among theirs. */
  Plan ensure(Plan lean, Collection<Symbol> wanted) {
    Set<Symbol> present = new HashSet<>(lean.symbols());
    Plan plan = lean;
    for (Symbol symbol : wanted) {
      plan = ensure(plan, lean, symbol, present);
    }
    return plan;
  }

  private Plan ensure(Plan rows, Plan lean, Symbol symbol, Set<Symbol> present) {
    if (present.contains(symbol)) {
      return rows;
    }
    cancellation.check();
    Derivation derivation = requireNonNull(derivations.get(symbol), symbol.name());
    Plan plan = rows;
    for (Symbol input : derivation.inputs) {
      plan = ensure(plan, lean, input, present);
    }
    plan = derivation.attachment.attach(plan, lean);
    present.addAll(definitions.containsKey(symbol) ? List.of(symbol) : plan.symbols());
    if (size(plan) > MOST_STEPS) {
      throw new EngineException(
          EngineException.Kind.LIMIT,
          "the statement needs a plan of over "
              + MOST_STEPS
              + " steps; ask for fewer aggregates and related objects at once");
    }
    return plan;
  }

  private int size(Plan plan) {
    Integer size = sizes.get(plan);
    if (size == null) {
      size = 1 + plan.inputs().stream().mapToInt(this::size).sum();
      sizes.put(plan, size);
    }
    return size;
  }

  /**
   * Whether some columns are, or follow from, one of {@code sources} other than through {@code
   * barriers}.
   */
  boolean depend(Collection<Symbol> symbols, Set<Symbol> sources, Set<Symbol> barriers) {
    Set<Symbol> seen = new HashSet<>(barriers);
    Deque<Symbol> pending = new ArrayDeque<>(symbols);
    while (!pending.isEmpty()) {
      Symbol symbol = pending.pop();
      if (!seen.add(symbol)) {
        continue;
      } else if (sources.contains(symbol)) {
        return true;
      }
      Derivation derivation = derivations.get(symbol);
      pending.addAll(derivation == null ? List.of() : derivation.inputs);
    }
    return false;
  }

  /**
   * What rows with their {@code own} columns must be given, so that all {@code used} ones follow.
   */
  Set<Symbol> outer(Collection<Symbol> used, Set<Symbol> own) {
    Set<Symbol> outer = new LinkedHashSet<>();
    Set<Symbol> seen = new HashSet<>(own);
    Deque<Symbol> pending = new ArrayDeque<>(used);
    while (!pending.isEmpty()) {
      Symbol symbol = pending.pop();
      if (seen.add(symbol)) {
        if (depend(List.of(symbol), own, Set.of())) {
          pending.addAll(requireNonNull(derivations.get(symbol)).inputs);
        } else {
          outer.add(symbol);
        }
      }
    }
    return outer;
  }
}
