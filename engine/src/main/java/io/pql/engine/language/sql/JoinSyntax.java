package io.pql.engine.language.sql;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/** What must be settled about the joins of a FROM before it is validated. */
final class JoinSyntax {
  private JoinSyntax() {}

  /**
   * Reads {@code a, b RIGHT JOIN c} as {@code a, (b RIGHT JOIN c)}, as the standard does. Calcite
   * joins from left to right. That stays where it gives the same rows, and where an ON names {@code
   * a}, which has no other meaning.
   */
  static SqlJoin regroup(SqlJoin join) {
    if (!join.getJoinType().generatesNullsOnLeft() && !join.isNatural()) {
      return join;
    }
    Set<String> named = names();
    for (SqlJoin next = join; next.getLeft() instanceof SqlJoin inner; next = inner) {
      visitQualified(next.getCondition(), name -> named.add(qualifier(name)));
      if (inner.getJoinType() == JoinType.COMMA) {
        Set<String> before = names();
        addTables(inner.getLeft(), before);
        if (named.stream().anyMatch(before::contains)) {
          return join;
        }
        next.setLeft(inner.getRight());
        inner.setRight(join);
        return inner;
      }
    }
    return join;
  }

  /** Refuses {@code COUNT(t.*)} of a table that can be missing from a row: all would be counted. */
  static void checkCounts(SqlSelect select, List<SqlNode> keys) {
    Set<String> optional = names();
    addOptional(select.getFrom(), optional);
    Consumer<SqlIdentifier> check =
        name -> {
          if (name.isStar() && optional.contains(qualifier(name))) {
            throw SqlErrors.at(
                name,
                "an outer join can leave "
                    + qualifier(name)
                    + " without a row; count one of its columns that is never null, such as its"
                    + " id");
          }
        };
    if (!optional.isEmpty()) {
      select.getSelectList().stream()
          .filter(SqlCall.class::isInstance)
          .forEach(item -> visitQualified(item, check));
      keys.forEach(key -> visitQualified(key, check));
      visitQualified(select.getHaving(), check);
      visitQualified(select.getQualify(), check);
    }
  }

  private static Set<String> names() {
    return new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  }

  private static String qualifier(SqlIdentifier name) {
    return name.names.get(name.names.size() - 2);
  }

  private static void addTables(SqlNode from, Set<String> names) {
    if (from instanceof SqlJoin join) {
      addTables(join.getLeft(), names);
      addTables(join.getRight(), names);
    } else {
      names.add(SqlValidatorUtil.alias(from, 0));
    }
  }

  private static void addOptional(@Nullable SqlNode from, Set<String> names) {
    if (from instanceof SqlJoin join) {
      addOptional(join.getLeft(), names);
      addOptional(join.getRight(), names);
      if (join.getJoinType().generatesNullsOnLeft()) {
        addTables(join.getLeft(), names);
      }
      if (join.getJoinType().generatesNullsOnRight()) {
        addTables(join.getRight(), names);
      }
    }
  }

  /** Not those in subqueries, which have tables of their own. */
  private static void visitQualified(@Nullable SqlNode node, Consumer<SqlIdentifier> action) {
    if (node instanceof SqlIdentifier name && name.names.size() > 1) {
      action.accept(name);
    } else if (node instanceof SqlNodeList list) {
      list.forEach(item -> visitQualified(item, action));
    } else if (node instanceof SqlCall call && !call.isA(SqlKind.QUERY)) {
      call.getOperandList().forEach(operand -> visitQualified(operand, action));
    }
  }
}
