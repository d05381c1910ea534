package io.pql.engine.relational;

import java.util.List;
import java.util.Map;

/** A plan, and which of its symbols are the columns of its answer. One may stand there twice. */
public record Query(Plan plan, List<Symbol> columns) {
  /** The plan with its answer under other symbols as well. */
  public Plan as(List<Symbol> symbols) {
    return Extension.define(plan, symbols, columns);
  }

  /** New symbols for columns like these. */
  List<Symbol> copyColumns() {
    return Lists.map(columns, column -> new Symbol(column.name(), column.type()));
  }

  public Query distinct() {
    return new Query(new Plan.Group(plan, columns.stream().distinct().toList(), Map.of()), columns);
  }
}
