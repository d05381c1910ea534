package io.pql.grammar.pql;

import io.pql.grammar.Expression;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A PQL statement.
 *
 * @param select empty if there is no select clause
 * @param delete the scope to delete at, or null if the statement only reads
 */
public record Query(
    List<SelectItem> select,
    @Nullable Scope delete,
    @Nullable Expression where,
    List<Expression.Reference> groupBy,
    List<SortItem> orderBy,
    List<Bound> limits,
    List<Bound> offsets,
    int parameterCount) {

  /** Parses a statement, or throws a {@link StatementException}. */
  public static Query parse(String text) {
    return parse(text, Map.of());
  }

  /**
   * The same, for a text whose statements in other languages have been blanked out.
   *
   * @param blanked the number of parameters of each, by the place of its opening parenthesis
   */
  public static Query parse(String text, Map<Position, Integer> blanked) {
    return PqlTreeBuilder.parse(text, blanked);
  }

  /** One entry of the select list. */
  public sealed interface SelectItem {}

  /** All attributes of a scope or, without one, of every scope. */
  public record Star(Position position, @Nullable Scope scope) implements SelectItem {}

  /** An expression and the name given to it. */
  public record Projection(Expression expression, @Nullable String alias) implements SelectItem {}

  /** One key of {@code order by}. */
  public record SortItem(Expression expression, boolean descending) {}

  /** One entry of {@code limit} or {@code offset}; the count is a literal or a parameter. */
  public record Bound(Scope scope, Expression count) {}
}
