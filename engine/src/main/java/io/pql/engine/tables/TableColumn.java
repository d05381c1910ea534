package io.pql.engine.tables;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Term;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.value.Kinds;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table.
 *
 * @param sorted whether it is an id that never falls from one row to the next
 * @param attribute the attribute that it shows, if it shows one
 * @param values makes an evaluator over the table's rows
 */
public record TableColumn(
    ResultColumn description,
    boolean sorted,
    Term.@Nullable Read attribute,
    Supplier<Evaluator> values) {
  /** Whether its values compare in the store as they do once they have the column's type. */
  public boolean isFilterable() {
    return attribute == null
        || description.type() != ColumnType.VARCHAR
        || attribute.kinds() == Kinds.mask(Kinds.STRING);
  }
}
