package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.result.ColumnType;
import io.pql.grammar.Operator;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelHomogeneousShuttle;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Moves into scans what the columns can do better: simple filters, choosing columns, and counts.
 */
final class Pushdown extends RelHomogeneousShuttle {
  private static final Map<SqlKind, Operator> OPERATORS =
      Map.of(
          SqlKind.EQUALS,
          Operator.EQUAL,
          SqlKind.NOT_EQUALS,
          Operator.NOT_EQUAL,
          SqlKind.LESS_THAN,
          Operator.LESS,
          SqlKind.LESS_THAN_OR_EQUAL,
          Operator.LESS_OR_EQUAL,
          SqlKind.GREATER_THAN,
          Operator.GREATER,
          SqlKind.GREATER_THAN_OR_EQUAL,
          Operator.GREATER_OR_EQUAL);

  @Override
  public RelNode visit(RelNode original) {
    RelNode node = super.visit(original);
    if (node.getInputs().size() != 1
        || !(node.getInput(0) instanceof SourceScan scan)
        || scan.source.counted()) {
      return node;
    } else if (node instanceof Filter filter) {
      return restrict(filter, scan);
    } else if (node instanceof Project project) {
      return choose(project, scan);
    }
    return node instanceof Aggregate aggregate ? count(aggregate, scan) : node;
  }

  private static RelNode choose(Project project, SourceScan scan) {
    List<Integer> columns = new ArrayList<>();
    for (RexNode expression : project.getProjects()) {
      if (!(expression instanceof RexInputRef column) || columns.contains(column.getIndex())) {
        return project;
      }
      columns.add(column.getIndex());
    }
    return columns.isEmpty() ? project : scan.with(scan.source.choose(columns, false));
  }

  private static RelNode count(Aggregate aggregate, SourceScan scan) {
    List<AggregateCall> calls = aggregate.getAggCallList();
    boolean countsRows =
        calls.size() == 1
            && calls.get(0).getAggregation().getKind() == SqlKind.COUNT
            && calls.get(0).getArgList().isEmpty()
            && !calls.get(0).hasFilter();
    List<Integer> keys = aggregate.getGroupSet().asList();
    return countsRows
            && Aggregate.isSimple(aggregate)
            && scan.source.relation() != null
            && keys.stream().allMatch(scan.source::canCompare)
        ? scan.with(scan.source.choose(keys, true))
        : aggregate;
  }

  private static RelNode restrict(Filter filter, SourceScan scan) {
    RexBuilder rex = filter.getCluster().getRexBuilder();
    RowSource source = scan.source;
    List<RexNode> left = new ArrayList<>();
    for (RexNode conjunct : RelOptUtil.conjunctions(filter.getCondition())) {
      List<Test> tests =
          RelOptUtil.conjunctions(RexUtil.expandSearch(rex, null, conjunct)).stream()
              .map(part -> test(part, scan.source))
              .toList();
      if (tests.stream().anyMatch(Objects::isNull)) {
        left.add(conjunct);
        continue;
      }
      for (Test test : tests) {
        source = source.restrict(test.column(), test.operator(), test.values());
      }
    }
    return left.isEmpty()
        ? scan.with(source)
        : filter.copy(
            filter.getTraitSet(), scan.with(source), RexUtil.composeConjunction(rex, left));
  }

  private record Test(int column, Operator operator, List<Object> values) {}

  /** A comparison of a column with a constant, or equalities of one column joined by OR. */
  private static @Nullable Test test(RexNode condition, RowSource source) {
    Test first = null;
    List<Object> values = new ArrayList<>();
    for (RexNode alternative : RelOptUtil.disjunctions(condition)) {
      Test test =
          alternative instanceof RexCall call && OPERATORS.containsKey(call.getKind())
              ? comparison(call, source)
              : null;
      if (test == null
          || (first != null
              && (test.operator() != Operator.EQUAL
                  || first.operator() != Operator.EQUAL
                  || test.column() != first.column()
                  || test.values().get(0).getClass() != values.get(0).getClass()))) {
        return null;
      }
      first = test;
      values.addAll(test.values());
    }
    return first == null ? null : new Test(first.column(), first.operator(), values);
  }

  private static @Nullable Test comparison(RexCall call, RowSource source) {
    int side = RexUtil.isConstant(call.getOperands().get(0)) ? 1 : 0;
    RexNode operand = call.getOperands().get(side);
    boolean onWallClock =
        operand instanceof RexCall inner && inner.getOperator().equals(Timestamps.TO_WALL_CLOCK);
    RexNode subject = onWallClock ? ((RexCall) operand).getOperands().get(0) : operand;
    Operator operator =
        requireNonNull(OPERATORS.get(side == 0 ? call.getKind() : call.getKind().reverse()));
    if (!(subject instanceof RexInputRef column) || !source.canCompare(column.getIndex())) {
      return null;
    }
    Object value =
        constant(
            call.getOperands().get(1 - side), SqlTypes.columnType(column.getType()), onWallClock);
    // SQL orders strings by UTF-16 unit, the store by code point.
    boolean sameMeaning =
        !(value instanceof String) || operator == Operator.EQUAL || operator == Operator.NOT_EQUAL;
    return value == null || !sameMeaning
        ? null
        : new Test(column.getIndex(), operator, List.of(value));
  }

  /** Whether this is one of the casts that validation adds, which change no value. */
  private static boolean isWidening(RexCall call) {
    RelDataType from =
        call.getOperands().isEmpty() ? call.getType() : call.getOperands().get(0).getType();
    return call.isA(SqlKind.CAST)
        && (RexUtil.isLosslessCast(call)
            || (call.getType().getSqlTypeName() == SqlTypeName.DOUBLE
                && SqlTypeUtil.isNumeric(from)));
  }

  private static @Nullable Object constant(RexNode node, ColumnType type, boolean onWallClock) {
    boolean isWrapped =
        node instanceof RexCall call
            && (call.getOperator().equals(Timestamps.INSTANT) || isWidening(call));
    RexNode plain = isWrapped ? ((RexCall) node).getOperands().get(0) : node;
    if (!(plain instanceof RexLiteral literal) || literal.isNull()) {
      return null;
    }
    ColumnType own = SqlTypes.columnType(node.getType());
    if (type == ColumnType.TIMESTAMP && own == type) {
      Instant instant = Instant.ofEpochMilli(requireNonNull(literal.getValueAs(Long.class)));
      return onWallClock ? LocalDateTime.ofInstant(instant, ZoneOffset.UTC) : instant;
    } else if (type == ColumnType.BIGINT && SqlTypeUtil.isIntType(node.getType())) {
      return literal.getValueAs(Long.class);
    } else if (type == ColumnType.DOUBLE && SqlTypeUtil.isNumeric(node.getType())) {
      return literal.getValueAs(Double.class);
    }
    return type == ColumnType.VARCHAR && SqlTypeUtil.isCharacter(node.getType())
        ? literal.getValueAs(String.class)
        : null;
  }
}
