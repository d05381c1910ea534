/**
 * Relational plans as immutable trees, and the rewrites that make them cheap to run. A column is a
 * {@link io.pql.engine.relational.Symbol} that keeps its identity from where it is made to wherever
 * it is used, so moving a step renumbers nothing. Null means unknown here, as it does in SQL.
 */
@NullMarked
package io.pql.engine.relational;

import org.jspecify.annotations.NullMarked;
