package io.pql.engine.language.sql;

import com.google.common.base.Splitter;
import io.pql.engine.language.sql.function.SqlAggregates;
import io.pql.engine.relational.Lists;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Gathers an aggregate or window function and the clauses around it into one {@link SqlAggregate}.
 */
final class AggregateLowering {
  private static final Map<String, String> SYNONYMS =
      Splitter.on(' ')
          .withKeyValueSeparator('=')
          .split(
              "every=bool_and some=bool_or stddev=stddev_samp variance=var_samp mean=avg"
                  + " listagg=string_agg group_concat=string_agg list=array_agg"
                  + " quantile_cont=percentile_cont quantile_disc=percentile_disc arg_max=max_by"
                  + " arg_min=min_by argmax=max_by argmin=min_by countif=count_if count_if=count_if"
                  + " regr_count=count approx_count_distinct=count");
  private static final Set<SqlKind> CLAUSES =
      EnumSet.of(
          SqlKind.FILTER,
          SqlKind.WITHIN_GROUP,
          SqlKind.WITHIN_DISTINCT,
          SqlKind.IGNORE_NULLS,
          SqlKind.RESPECT_NULLS);

  private final SqlCall written;
  private final List<SqlNode> arguments = new ArrayList<>();
  private final List<SqlNode> tellers = new ArrayList<>();
  private final List<SqlNode> keys = new ArrayList<>();
  private final List<SqlNode> filters = new ArrayList<>();
  private String function = "";
  private boolean distinct;
  private boolean ignoresNulls;

  private AggregateLowering(SqlCall written) {
    this.written = written;
  }

  static Set<String> names() {
    return Set.copyOf(
        Lists.concat(
            Lists.concat(SqlAggregates.TABLE.names(), SYNONYMS.keySet()),
            SqlAggregate.WINDOW_FUNCTIONS));
  }

  static boolean isAggregate(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return SYNONYMS.containsKey(lower)
        || SqlAggregate.WINDOW_FUNCTIONS.contains(lower)
        || SqlAggregates.TABLE.names().contains(lower);
  }

  static boolean applies(SqlCall call) {
    return call.isA(CLAUSES)
        || (call.getOperator() instanceof SqlFunction && isAggregate(call.getOperator().getName()));
  }

  /** The operands of the result have yet to be lowered. */
  static SqlCall lower(SqlCall call) {
    AggregateLowering lowering = new AggregateLowering(call);
    lowering.gather(call);
    lowering.normalize();
    return lowering.build();
  }

  private void gather(SqlNode node) {
    if (!(node instanceof SqlCall call) || !applies(call)) {
      throw node instanceof SqlCall other
              && other.getOperator() instanceof SqlUnresolvedFunction
              && !FunctionLowering.isKnown(other)
          ? FunctionLowering.unknown(other)
          : SqlErrors.at(node, "only an aggregate or window function can have this clause");
    }
    if (call.isA(CLAUSES)) {
      gather(call.operand(0));
    }
    switch (call.getKind()) {
      case FILTER -> filters.add(call.operand(1));
      case WITHIN_GROUP -> keys.addAll(call.<SqlNodeList>operand(1));
      case WITHIN_DISTINCT -> tellers.addAll(call.<SqlNodeList>operand(1));
      case IGNORE_NULLS, RESPECT_NULLS -> ignoresNulls = call.getKind() == SqlKind.IGNORE_NULLS;
      default -> gatherCall(call);
    }
  }

  private void gatherCall(SqlCall call) {
    String name = call.getOperator().getName().toLowerCase(Locale.ROOT);
    function = SYNONYMS.getOrDefault(name, name);
    SqlLiteral quantifier = call.getFunctionQuantifier();
    distinct =
        name.equals("approx_count_distinct")
            || (quantifier != null && quantifier.getValue() == SqlSelectKeyword.DISTINCT);
    for (SqlNode operand : call.getOperandList()) {
      if (operand instanceof SqlNodeList order) {
        keys.addAll(order);
      } else if (operand.getKind() == SqlKind.SEPARATOR) {
        arguments.add(((SqlCall) operand).operand(0));
      } else if (!(operand instanceof SqlIdentifier star
          && star.isStar()
          && function.equals("count")
          && !distinct)) {
        arguments.add(operand);
      }
    }
  }

  private void normalize() {
    SqlParserPos place = written.getParserPosition();
    boolean takesKeyAsValue =
        (function.startsWith("percentile") && arguments.size() == 1)
            || (function.equals("mode") && arguments.isEmpty());
    if (takesKeyAsValue && keys.size() == 1) {
      arguments.add(0, SelectLowering.withoutOrder(keys.get(0)).clone(place));
    } else if (takesKeyAsValue) {
      throw SqlErrors.at(
          written,
          function.toUpperCase(Locale.ROOT) + " needs WITHIN GROUP (ORDER BY ...) with one key");
    } else if (function.startsWith("percentile")
        || function.equals("mode")
        || function.equals("median")) {
      keys.clear();
    } else if (function.equals("string_agg") && arguments.size() == 1) {
      arguments.add(SqlLiteral.createCharString(",", place));
    } else if (function.equals("any_value") && keys.isEmpty()) {
      function = "max";
    } else if (function.equals("count_if") && arguments.size() == 1) {
      function = "count";
      filters.add(arguments.remove(0));
    }
    if (arguments.isEmpty() && !tellers.isEmpty()) {
      arguments.add(SqlLiteral.createBoolean(true, place));
    }
    check();
  }

  private void check() {
    boolean isWindow = SqlAggregate.WINDOW_FUNCTIONS.contains(function);
    boolean isNeighbour = function.equals("lag") || function.equals("lead");
    int least =
        function.equals("nth_value")
            ? 2
            : isNeighbour || function.equals("ntile") || function.endsWith("_value") ? 1 : 0;
    String name = function.toUpperCase(Locale.ROOT);
    if (function.equals("count_if")
        || (isWindow
            && (arguments.size() < least || arguments.size() > (isNeighbour ? 3 : least)))) {
      throw SqlErrors.at(written, name + " does not take " + arguments.size() + " arguments");
    } else if (isWindow
        && (distinct || !keys.isEmpty() || !filters.isEmpty() || !tellers.isEmpty())) {
      throw SqlErrors.at(
          written,
          name + " takes no DISTINCT, FILTER or order of its own; put ORDER BY in its OVER");
    } else if (ignoresNulls && !isWindow && !arguments.isEmpty()) {
      filters.add(
          SqlStdOperatorTable.IS_NOT_NULL.createCall(
              written.getParserPosition(), arguments.get(0).clone(written.getParserPosition())));
    }
  }

  private SqlCall build() {
    SqlParserPos place = written.getParserPosition();
    List<SqlNode> operands =
        new ArrayList<>(
            Lists.concat(
                Lists.concat(arguments, tellers), Lists.map(keys, SelectLowering::withoutOrder)));
    filters.stream()
        .reduce((a, b) -> SqlStdOperatorTable.AND.createCall(place, a, b))
        .ifPresent(operands::add);
    SqlAggregate.Shape shape =
        new SqlAggregate.Shape(
            function,
            arguments.size(),
            distinct || !tellers.isEmpty(),
            tellers.size(),
            Lists.map(keys, SelectLowering::orderOf),
            !filters.isEmpty(),
            ignoresNulls);
    return new SqlAggregate(shape, written).createCall(place, operands);
  }
}
