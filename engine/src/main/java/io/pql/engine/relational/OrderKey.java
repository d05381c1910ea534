package io.pql.engine.relational;

import io.pql.engine.operator.SortOrder;

/** A column to sort by. */
public record OrderKey(Symbol symbol, SortOrder order) {}
