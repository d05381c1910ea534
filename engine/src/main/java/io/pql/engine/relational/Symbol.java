package io.pql.engine.relational;

import io.pql.engine.expr.ValueType;
import java.util.List;

/** A column. One that a plan uses and does not make is a value of an outer row. */
public final class Symbol implements Expr {
  private final String name;
  private final ValueType type;

  /** The name is only for people; two symbols are equal if they are the same object. */
  public Symbol(String name, ValueType type) {
    this.name = name;
    this.type = type;
  }

  public String name() {
    return name;
  }

  @Override
  public ValueType type() {
    return type;
  }

  @Override
  public List<Expr> operands() {
    return List.of();
  }
}
