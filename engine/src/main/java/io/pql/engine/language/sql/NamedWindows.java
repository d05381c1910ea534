package io.pql.engine.language.sql;

import io.pql.engine.relational.Lists;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.jspecify.annotations.Nullable;

/**
 * Writes the windows of a WINDOW clause out where they are used. Calcite would lose a frame that is
 * added to one, and not see an aggregate in it.
 */
final class NamedWindows extends SqlBasicVisitor<@Nullable Void> {
  private final Map<String, SqlWindow> named = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private NamedWindows() {}

  static void inline(SqlSelect select, List<SqlNode> orderKeys) {
    if (select.getWindowList().isEmpty()) {
      return;
    }
    NamedWindows windows = new NamedWindows();
    for (SqlNode declared : select.getWindowList()) {
      if (windows.named.put(
              String.valueOf(((SqlWindow) declared).getDeclName()), windows.resolve(declared))
          != null) {
        throw SqlErrors.at(declared, "there is already a window of this name");
      }
    }
    select.getWindowList().clear();
    Stream.concat(
            Lists.concat(select.getSelectList(), orderKeys).stream(),
            Stream.ofNullable(select.getQualify()))
        .forEach(node -> node.accept(windows));
  }

  @Override
  public @Nullable Void visit(SqlCall call) {
    if (call.getKind() == SqlKind.OVER) {
      call.setOperand(1, resolve(call.operand(1)));
    }
    return call.isA(SqlKind.QUERY) ? null : super.visit(call);
  }

  private SqlWindow resolve(SqlNode written) {
    SqlIdentifier name =
        written instanceof SqlWindow window ? window.getRefName() : (SqlIdentifier) written;
    SqlWindow base = name == null ? (SqlWindow) written : named.get(name.toString());
    if (base == null) {
      throw SqlErrors.at(
          written,
          "there is no window "
              + name
              + SqlErrors.suggestion(String.valueOf(name), named.keySet()));
    }
    SqlWindow own = written instanceof SqlWindow window ? window : base;
    if (own != base
        && (!own.getPartitionList().isEmpty()
            || base.getLowerBound() != null
            || (!own.getOrderList().isEmpty() && !base.getOrderList().isEmpty()))) {
      throw SqlErrors.at(
          written,
          "a window can add only an order and a frame to the one it names, and only if that has"
              + " none");
    }
    SqlParserPos place = written.getParserPosition();
    return new SqlWindow(
        place,
        null,
        null,
        base.getPartitionList().clone(place),
        (own.getOrderList().isEmpty() ? base : own).getOrderList().clone(place),
        SqlLiteral.createBoolean(own.isRows(), place),
        own.getLowerBound(),
        own.getUpperBound(),
        null,
        own.getExclude());
  }
}
