package io.pql.engine.relational;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects the columns that are to be added to a plan. */
public final class Extension {
  private final Plan input;
  private final Set<Symbol> present;
  private final Map<Symbol, Expr> added = new LinkedHashMap<>();

  public Extension(Plan input) {
    this.input = input;
    this.present = new HashSet<>(input.symbols());
  }

  /** The plan with each of some symbols defined as the value at its place. */
  public static Plan define(Plan input, List<Symbol> symbols, List<? extends Expr> values) {
    Extension extension = new Extension(input);
    for (int i = 0; i < symbols.size(); i++) {
      extension.added.put(symbols.get(i), values.get(i));
    }
    return extension.plan();
  }

  /** A column with this value, which is a new one unless the value is a column of the input. */
  public Symbol column(Expr value) {
    return column(value, "");
  }

  public Symbol column(Expr value, String name) {
    if (value instanceof Symbol symbol && present.contains(symbol)) {
      return symbol;
    }
    Symbol symbol = new Symbol(name, value.type());
    added.put(symbol, value);
    return symbol;
  }

  public Plan plan() {
    return added.isEmpty() ? input : new Plan.Extend(input, new LinkedHashMap<>(added));
  }
}
