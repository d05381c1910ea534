package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.relational.Lists;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/**
 * Says which table's column is meant by the bare name of one that USING or NATURAL has merged.
 * Calcite knows that only in a select list, and only for two tables.
 */
final class CommonColumns extends SqlShuttle {
  private final SqlValidatorImpl validator;
  private final Map<String, SqlNode> merged = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  CommonColumns(SqlValidatorImpl validator, SqlJoin from) {
    this.validator = validator;
    for (String name : namesIn(from)) {
      List<SqlNode> meanings = meanings(from, name);
      if (meanings.size() == 1) {
        merged.put(name, meanings.get(0));
      }
    }
  }

  private List<String> namesIn(SqlNode table) {
    return table instanceof SqlJoin join
        ? Stream.of(namesIn(join.getLeft()), namesIn(join.getRight()), mergedBy(join))
            .flatMap(List::stream)
            .toList()
        : List.of();
  }

  private List<String> mergedBy(SqlJoin join) {
    return Objects.requireNonNullElse(validator.usingNames(join), List.of());
  }

  /** More than one if the name is ambiguous. */
  private List<SqlNode> meanings(SqlNode table, String name) {
    SqlParserPos place = table.getParserPosition();
    if (!(table instanceof SqlJoin join)) {
      String alias = SqlValidatorUtil.alias(table);
      boolean hasIt =
          validator
                  .getCatalogReader()
                  .nameMatcher()
                  .field(requireNonNull(validator.getNamespace(table)).getRowType(), name)
              != null;
      return hasIt && alias != null
          ? List.of(new SqlIdentifier(List.of(alias, name), place))
          : List.of();
    }
    List<SqlNode> left = meanings(join.getLeft(), name);
    List<SqlNode> right = meanings(join.getRight(), name);
    if (left.size() != 1
        || right.size() != 1
        || mergedBy(join).stream().noneMatch(name::equalsIgnoreCase)) {
      return Lists.concat(left, right);
    } else if (!isFirst(join.getLeft(), name) || !isFirst(join.getRight(), name)) {
      throw SqlErrors.at(
          join,
          "USING cannot follow a RIGHT or FULL JOIN on the same column, "
              + name
              + "; write ON with COALESCE");
    }
    return switch (join.getJoinType()) {
      case RIGHT -> right;
      case FULL ->
          List.of(FunctionLowering.coalesce().createCall(place, left.get(0), right.get(0)));
      default -> left;
    };
  }

  /** Whether a name means the first column of that name, which is the one that Calcite compares. */
  private boolean isFirst(SqlNode table, String name) {
    return !(table instanceof SqlJoin join)
        || (isFirst(join.getLeft(), name)
            && isFirst(join.getRight(), name)
            && !(EnumSet.of(JoinType.RIGHT, JoinType.FULL).contains(join.getJoinType())
                && mergedBy(join).stream().anyMatch(name::equalsIgnoreCase)));
  }

  void qualifyIn(SqlSelect select) {
    if (merged.isEmpty()) {
      return;
    }
    select.getSelectList().replaceAll(this::item);
    select.setWhere(qualified(select.getWhere()));
    select.setGroupBy((SqlNodeList) qualified(select.getGroup()));
    select.setHaving(qualified(select.getHaving()));
    select.setQualify(qualified(select.getQualify()));

    SqlNodeList order = select.getOrderList();
    if (order != null) {
      order.replaceAll(
          key ->
              isAlias(SelectLowering.withoutOrder(key), select)
                  ? key
                  : requireNonNull(qualified(key)));
    }
  }

  private static boolean isAlias(SqlNode key, SqlSelect select) {
    return key instanceof SqlIdentifier name
        && name.isSimple()
        && select.getSelectList().stream()
            .anyMatch(item -> name.getSimple().equalsIgnoreCase(SqlValidatorUtil.alias(item)));
  }

  private SqlNode item(SqlNode item) {
    SqlNode value = requireNonNull(qualified(item));
    return item instanceof SqlIdentifier name && value != item
        ? SqlValidatorUtil.addAlias(value, name.getSimple())
        : value;
  }

  private @Nullable SqlNode qualified(@Nullable SqlNode node) {
    return node == null ? null : node.accept(this);
  }

  @Override
  public @Nullable SqlNode visit(SqlCall call) {
    if (call.isA(SqlKind.QUERY)) {
      return call;
    }
    // Only the operands that are values, and so no alias.
    CallCopyingArgHandler copy = new CallCopyingArgHandler(call, false);
    call.getOperator().acceptCall(this, call, true, copy);
    return copy.result();
  }

  @Override
  public SqlNode visit(SqlIdentifier name) {
    SqlNode meaning = name.isSimple() ? merged.get(name.getSimple()) : null;
    return meaning == null ? name : meaning.clone(name.getParserPosition());
  }
}
