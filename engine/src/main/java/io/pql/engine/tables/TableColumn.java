package io.pql.engine.tables;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.result.ResultColumn;
import io.pql.grammar.Scope;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table.
 *
 * @param id the scope whose rows it numbers, if it is an id, which never falls from row to row
 * @param refersTo the scope of the components that its values are the ids of, in whatever order
 * @param values makes an evaluator over the table's rows, whose values all have the column's type
 */
public record TableColumn(
    ResultColumn description,
    @Nullable Scope id,
    @Nullable Scope refersTo,
    Supplier<Evaluator> values) {}
