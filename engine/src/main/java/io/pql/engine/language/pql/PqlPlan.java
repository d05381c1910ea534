package io.pql.engine.language.pql;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Term;
import io.pql.engine.store.Dataset;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a PQL statement asks for. Immutable.
 *
 * @param levels one for each scope, from the top
 * @param stars the scopes that are selected whole
 * @param lowest the lowest scope that anything is selected at
 * @param unsettled the attributes that are read of a group whose members may differ in them
 * @param twins the names of standard attributes that are also selected as written, and differ there
 */
record PqlPlan(
    Dataset data,
    @Nullable Term where,
    List<Level> levels,
    List<Output> outputs,
    Set<Scope> stars,
    Scope lowest,
    boolean grouped,
    Set<Field> unsettled,
    Set<String> twins) {

  /** What a column holds. Brackets set an attribute as written apart from its standard twin. */
  String nameOf(Output output) {
    return twins.contains(output.name())
            && output.term() instanceof Term.Read read
            && read.field().standard() == null
        ? "[" + output.name() + "]"
        : output.name();
  }

  /** The lowest of log and trace whose nodes do not depend on each other; null if even logs do. */
  @Nullable Scope unit() {
    if (!level(Scope.LOG).keepsAllInOrder()
        || (where != null && !where.collect(Term.Chosen.class, new ArrayList<>()).isEmpty())) {
      return null;
    }
    return lowest != Scope.LOG
            && level(Scope.TRACE).keepsAllInOrder()
            && (where == null || (where.variables() & Conjunct.LOG_WITNESS) == 0)
        ? Scope.TRACE
        : Scope.LOG;
  }

  Level level(Scope scope) {
    return levels.get(scope.depth());
  }

  /** How the children of each parent become nodes of the result, and which of those are kept. */
  record Level(Grouping grouping, List<SortKey> order, int offset, int limit) {
    boolean isUnsorted() {
      return order.isEmpty() && offset == 0 && limit == Integer.MAX_VALUE;
    }

    boolean keepsAllInOrder() {
      return grouping.isNone() && isUnsorted();
    }
  }

  /**
   * What makes two children of a parent one node.
   *
   * @param whole all of them are one: implicit grouping
   * @param byPosition the logs in which they must be the n-th children of their own parents
   * @param keys they must agree on these; a field of a lower scope means the list of its values
   */
  record Grouping(boolean whole, BitSet byPosition, List<Field> keys) {
    boolean isNone() {
      return !whole && byPosition.isEmpty() && keys.isEmpty();
    }
  }

  /** One key of {@code order by}. */
  record SortKey(Term term, boolean descending) {}

  /**
   * One selected column.
   *
   * @param name the attribute or expression, with full names
   * @param alias the name that {@code as} gave it
   * @param starred whether a star selected it
   */
  record Output(Scope scope, Term term, String name, @Nullable String alias, boolean starred) {}
}
