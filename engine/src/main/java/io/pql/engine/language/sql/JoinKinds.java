package io.pql.engine.language.sql;

import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.JoinOperator.Kind;
import io.pql.engine.relational.Composed;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Extension;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Plans;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.core.JoinRelType;
import org.jspecify.annotations.Nullable;

/** Each of SQL's joins in terms of the engine's. */
final class JoinKinds {
  private JoinKinds() {}

  /** {@code match} is the comparison of an ASOF JOIN, and null in any other. */
  static Plan plan(
      JoinRelType type, Plan left, Plan right, List<Expr> conditions, @Nullable Expr match) {
    if (match != null) {
      return new Plan.Lateral(
          left, nearest(right, conditions, (Expr.Form) match), type == JoinRelType.LEFT_ASOF);
    } else if (!Collections.disjoint(Plans.outer(right), Set.copyOf(left.symbols()))) {
      if (type != JoinRelType.INNER && type != JoinRelType.LEFT) {
        throw new Unsupported(
            "a table that refers to the one before it needs an inner or a left join");
      }
      return new Plan.Lateral(left, new Plan.Filter(right, conditions), type == JoinRelType.LEFT);
    }
    return switch (type) {
      case FULL -> Composed.fullJoin(left, right, conditions);
      case RIGHT -> Plan.Join.on(Kind.LEFT, right, left, conditions);
      default -> Plan.Join.on(Kind.valueOf(type.name()), left, right, conditions);
    };
  }

  private static Plan nearest(Plan right, List<Expr> conditions, Expr.Form match) {
    boolean isFirst = Exprs.uses(match.operands().get(0), Set.copyOf(right.symbols()));
    Expr.Form.Kind kind = isFirst ? match.kind() : match.kind().mirrored();
    Extension keyed =
        new Extension(new Plan.Filter(right, Lists.concat(conditions, List.of(match))));
    OrderKey key =
        new OrderKey(
            keyed.column(match.operands().get(isFirst ? 0 : 1)),
            SortOrder.nullsHigh(
                kind == Expr.Form.Kind.LESS || kind == Expr.Form.Kind.LESS_OR_EQUAL));
    return new Plan.Limit(new Plan.Sort(keyed.plan(), List.of(key)), 0, 1);
  }
}
