package io.pql.engine.language.sql;

import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Casts;
import io.pql.engine.language.sql.function.Comparisons;
import io.pql.engine.language.sql.function.SqlFunctions;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.WindowFrame;
import io.pql.engine.operator.stream.WindowFrame.Measure;
import io.pql.engine.operator.stream.WindowFunctions;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Symbol;
import io.pql.engine.relational.WindowCall;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** One call of a function over a window. */
final class Over {
  private final SqlCall call;
  private final SqlAggregate function;
  private final SqlWindow window;
  private final WindowFrame.Exclusion exclusion;
  private final SqlScalar.Site site;
  private final List<SortOrder> orders;

  /** {@code site} is of the function and its arguments. */
  Over(SqlCall over, SqlWindow window, SqlScalar.Site site) {
    this.call = over.operand(0);
    this.function = (SqlAggregate) call.getOperator();
    this.window = window;
    this.site = site;
    this.orders = Lists.map(window.getOrderList(), SelectLowering::orderOf);

    this.exclusion =
        switch (RexWindowExclusion.create(window.getExclude())) {
          case EXCLUDE_NO_OTHER -> WindowFrame.Exclusion.NO_OTHERS;
          case EXCLUDE_CURRENT_ROW -> WindowFrame.Exclusion.CURRENT_ROW;
          case EXCLUDE_TIES -> WindowFrame.Exclusion.TIES;
          case EXCLUDE_GROUP -> WindowFrame.Exclusion.GROUP;
        };
  }

  Expressions.Parts parts() {
    List<SqlNode> operands = new ArrayList<>(call.getOperandList());
    operands.addAll(window.getPartitionList());
    operands.addAll(Lists.map(window.getOrderList(), SelectLowering::withoutOrder));
    for (SqlNode bound : Arrays.asList(window.getLowerBound(), window.getUpperBound())) {
      operands.add(
          bound instanceof SqlCall offset
              ? offset.operand(0)
              : SqlLiteral.createExactNumeric("0", SqlParserPos.ZERO));
    }
    return new Expressions.Parts(
        operands, (values, translator) -> translate(values, translator.windows()));
  }

  private Expr translate(List<Expr> values, Windows windows) {
    int firstKey = call.operandCount() + window.getPartitionList().size();
    List<Expr> keys = new ArrayList<>(values.subList(firstKey, values.size() - 2));
    Expr start = place(window.getLowerBound(), values.get(values.size() - 2), keys);
    Expr end = place(window.getUpperBound(), values.get(values.size() - 1), keys);
    if (!window.isRows() && (start != null || end != null)) {
      ValueType common =
          Stream.of(keys.get(0), start, end)
              .filter(Objects::nonNull)
              .map(Expr::type)
              .reduce(ValueType.NULL, Comparisons::common);
      keys.set(0, Casts.convert(keys.get(0), common));
      start = start == null ? null : Casts.convert(start, common);
      end = end == null ? null : Casts.convert(end, common);
    }
    WindowCall.Extent extent =
        new WindowCall.Extent(
            window.getLowerBound() == null
                ? new WindowCall.Edge(Measure.UNBOUNDED, null)
                : edge(window.getLowerBound(), start, windows),
            edge(window.getUpperBound(), end, windows),
            exclusion);
    return windows.add(
        Lists.map(values.subList(call.operandCount(), firstKey), windows::column),
        IntStream.range(0, keys.size())
            .mapToObj(k -> new OrderKey(windows.column(keys.get(k)), orders.get(k)))
            .toList(),
        bind(values.subList(0, call.operandCount()), extent, windows),
        site.result());
  }

  /**
   * The signed number of rows or the value of the key at which a frame ends; null if it has none.
   */
  private @Nullable Expr place(@Nullable SqlNode bound, Expr offset, List<Expr> keys) {
    if (!(bound instanceof SqlCall)) {
      return null;
    } else if (offset instanceof Expr.Literal literal
        && (literal.value() == null
            || (literal.value() instanceof Number number && number.doubleValue() < 0))) {
      throw new Unsupported("the offset of a frame cannot be negative or null");
    }
    boolean precedes = bound.getKind() == SqlKind.PRECEDING;
    if (window.isRows()) {
      Expr rows = Casts.convert(offset, ValueType.INTEGER);
      return precedes ? SqlFunctions.call("negate", rows) : rows;
    } else if (keys.get(0).type() == ValueType.TIME) {
      throw new Unsupported(
          "RANGE with an offset cannot be ordered by a TIME; order by a timestamp or a number");
    }
    return SqlFunctions.call(
        precedes == orders.get(0).descending() ? "+" : "-", keys.get(0), offset);
  }

  private WindowCall.Edge edge(@Nullable SqlNode bound, @Nullable Expr place, Windows windows) {
    if (place != null) {
      return new WindowCall.Edge(
          window.isRows() ? Measure.ROWS : Measure.VALUE, windows.column(place));
    } else if (bound != null && !SqlWindow.isCurrentRow(bound)) {
      return new WindowCall.Edge(Measure.UNBOUNDED, null);
    }
    return window.isRows()
        ? new WindowCall.Edge(Measure.ROWS, windows.column(Exprs.integer(0)))
        : new WindowCall.Edge(Measure.PEERS, null);
  }

  private WindowCall bind(List<Expr> operands, WindowCall.Extent extent, Windows windows) {
    String name = function.shape.function();
    boolean ignoresNulls = function.shape.ignoresNulls();
    IntFunction<Symbol> value =
        i ->
            windows.column(
                i < operands.size()
                    ? ItemTypes.convert(operands.get(i), site.operands().get(i), site.type())
                    : Exprs.nullOf(site.result()));
    IntFunction<Symbol> count =
        i ->
            windows.column(
                i < operands.size()
                    ? Casts.convert(operands.get(i), ValueType.INTEGER)
                    : Exprs.integer(1));
    if (name.equals("lag") && operands.size() == 1 && !ignoresNulls) {
      return new WindowCall.Previous(List.of(value.apply(0)));
    }
    return switch (name) {
      case "row_number", "rank", "dense_rank", "percent_rank", "cume_dist" ->
          new WindowCall.Ranking(WindowFunctions.Ranking.valueOf(name.toUpperCase(Locale.ROOT)));
      case "ntile" -> new WindowCall.Tile(List.of(count.apply(0)));
      case "lag", "lead" ->
          new WindowCall.Neighbour(
              List.of(value.apply(0), count.apply(1), value.apply(2)),
              name.equals("lag"),
              ignoresNulls);
      case "first_value", "last_value", "nth_value" ->
          new WindowCall.Nth(
              List.of(value.apply(0), count.apply(1)),
              name.equals("last_value"),
              ignoresNulls,
              extent);
      default ->
          new WindowCall.Aggregated(function.bind(operands, operands, windows::column), extent);
    };
  }
}
