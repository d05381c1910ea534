package io.pql.engine.relational.run;

import io.pql.engine.operator.stream.ProjectOperator;
import io.pql.engine.operator.stream.RowOperator;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.Symbol;
import java.util.Collection;
import java.util.List;

/** An operator, and the symbol of each of its columns. */
record Pipe(RowOperator rows, List<Symbol> layout) {
  int column(Symbol symbol) {
    int index = layout.indexOf(symbol);
    if (index < 0) {
      throw new IllegalStateException("the rows lack " + symbol.name());
    }
    return index;
  }

  int[] columns(Collection<Symbol> symbols) {
    return symbols.stream().mapToInt(this::column).toArray();
  }

  /** Exactly these columns. A step that holds rows asks for no more than it needs. */
  Pipe narrowed(Collection<Symbol> symbols, Workspace workspace) {
    List<Symbol> wanted = List.copyOf(symbols);
    return wanted.equals(layout)
        ? this
        : new Pipe(new ProjectOperator(rows, columns(wanted), List.of(), workspace), wanted);
  }
}
