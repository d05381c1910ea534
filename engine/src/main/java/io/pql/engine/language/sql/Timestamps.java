package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelHomogeneousShuttle;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.TimestampString;

/**
 * Gives TIMESTAMP its meaning in a zone.
 *
 * <p>Calcite takes a timestamp for a reading of the clock, but one reading can be two instants when
 * summer time ends. So every column between operators holds instants, which sort, group, subtract
 * and come back exactly. Only where an expression needs a reading, as in EXTRACT or a comparison
 * with a literal, is one converted; a timestamp copied from a grid therefore finds both of its
 * instants.
 */
final class Timestamps extends RelHomogeneousShuttle {
  static final SqlOperator INSTANT =
      SqlRuntime.operator("instant", SqlTypeName.BIGINT, SqlTypeName.TIMESTAMP);
  static final SqlOperator EPOCH_MILLIS =
      SqlRuntime.operator("epochMillis", SqlTypeName.TIMESTAMP, SqlTypeName.BIGINT);
  static final SqlOperator TO_WALL_CLOCK =
      SqlRuntime.operator("toWallClock", SqlTypeName.TIMESTAMP, SqlTypeName.TIMESTAMP);
  private static final SqlOperator TO_INSTANT =
      SqlRuntime.operator("toInstant", SqlTypeName.TIMESTAMP, SqlTypeName.TIMESTAMP);
  private static final SqlOperator PARSE =
      SqlRuntime.operator("parseTimestamp", SqlTypeName.VARCHAR, SqlTypeName.TIMESTAMP);
  private static final SqlOperator FORMAT =
      SqlRuntime.operator("formatTimestamp", SqlTypeName.TIMESTAMP, SqlTypeName.VARCHAR);

  private static final Set<SqlKind> CHOICES =
      EnumSet.of(
          SqlKind.CASE,
          SqlKind.COALESCE,
          SqlKind.NVL,
          SqlKind.GREATEST,
          SqlKind.LEAST,
          SqlKind.CAST);

  private final RexBuilder rex;
  private final String zone;
  private final boolean isUtc;

  Timestamps(RexBuilder rex, ZoneId zone) {
    this.rex = rex;
    this.zone = zone.getId();
    this.isUtc = zone.normalized().equals(ZoneOffset.UTC);
  }

  @Override
  public RelNode visit(RelNode original) {
    RelNode node = super.visit(original);
    if (node instanceof org.apache.calcite.rel.core.Values) {
      // Its rows are literals, so readings.
      List<RexNode> columns =
          rex.identityProjects(node.getRowType()).stream()
              .map(column -> isTimestamp(column) ? convert(TO_INSTANT, column) : (RexNode) column)
              .toList();
      return RexUtil.isIdentity(columns, node.getRowType())
          ? node
          : LogicalProject.create(node, List.of(), columns, node.getRowType(), Set.of());
    }
    Calls calls = new Calls();
    if (node instanceof Project project) {
      return project.copy(
          project.getTraitSet(),
          project.getInput(),
          project.getProjects().stream().map(column -> asInstant(column.accept(calls))).toList(),
          project.getRowType());
    }
    return node.accept(calls);
  }

  private final class Calls extends RexShuttle {
    @Override
    public RexNode visitCall(RexCall original) {
      RexCall call = (RexCall) super.visitCall(original);
      List<RexNode> operands = call.getOperands();
      if (call.isA(SqlKind.CAST)
          && isTimestamp(call)
          && SqlTypeUtil.isCharacter(operands.get(0).getType())) {
        return parse(operands.get(0), call.getType());
      }
      if (call.isA(SqlKind.CAST)
          && operands.size() == 1
          && isTimestamp(operands.get(0))
          && SqlTypeUtil.isCharacter(call.getType())) {
        // Calcite's own cast drops the milliseconds.
        return rex.makeCast(call.getType(), rex.makeCall(FORMAT, asWallClock(operands.get(0))));
      }
      boolean toNumber = call.isA(SqlKind.CAST) && SqlTypeUtil.isNumeric(call.getType());
      if ((toNumber || call.getOperator().equals(EPOCH_MILLIS)) && isTimestamp(operands.get(0))) {
        return rex.ensureType(
            call.getType(), rex.makeCall(EPOCH_MILLIS, asInstant(operands.get(0))), false);
      }
      boolean isTest =
          call.isA(SqlKind.COMPARISON)
              || call.isA(SqlKind.IS_NULL)
              || call.isA(SqlKind.IS_NOT_NULL);
      boolean onInstants =
          keepsInstants(call)
              || isDifference(call)
              || (isTest
                  && operands.stream()
                      .allMatch(operand -> !isTimestamp(operand) || isInstant(operand)));
      return call.clone(
          call.getType(),
          operands.stream()
              .map(operand -> onInstants ? asInstant(operand) : asWallClock(operand))
              .toList());
    }

    @Override
    public RexNode visitOver(RexOver original) {
      RexOver over = (RexOver) super.visitOver(original);
      return ExpressionRepairs.withOperands(
          rex, over, over.getOperands().stream().map(Timestamps.this::asInstant).toList());
    }
  }

  private RexNode parse(RexNode text, RelDataType type) {
    if (text instanceof RexLiteral literal && !literal.isNull()) {
      Object time = SqlRuntime.parse(requireNonNull(literal.getValueAs(String.class)));
      if (time instanceof Instant instant) {
        return rex.makeCall(
            type,
            INSTANT,
            List.of(rex.makeBigintLiteral(BigDecimal.valueOf(instant.toEpochMilli()))));
      }
      TimestampString reading =
          TimestampString.fromMillisSinceEpoch(
              ((LocalDateTime) time).toInstant(ZoneOffset.UTC).toEpochMilli());
      return rex.makeCast(
          type, rex.makeTimestampLiteral(reading, type.getPrecision()), true, false);
    }
    return rex.makeCall(type, PARSE, List.of(text, rex.makeLiteral(zone)));
  }

  private static boolean isTimestamp(RexNode node) {
    return node.getType().getSqlTypeName() == SqlTypeName.TIMESTAMP;
  }

  /** Whether a timestamp expression, already rewritten, gives an instant. */
  private static boolean isInstant(RexNode node) {
    if (node instanceof RexCall call) {
      return call instanceof RexOver
          || List.of(INSTANT, TO_INSTANT, PARSE).contains(call.getOperator())
          || keepsInstants(call);
    }
    return !(node instanceof RexLiteral);
  }

  /** Choosing among instants gives one, and so does adding hours; adding days keeps the reading. */
  private static boolean keepsInstants(RexCall call) {
    if (!isTimestamp(call)
        || call.getOperands().stream()
            .noneMatch(operand -> isTimestamp(operand) && isInstant(operand))) {
      return false;
    }
    return call.isA(CHOICES)
        || ((call.isA(SqlKind.PLUS) || call.isA(SqlKind.MINUS))
            && call.getOperands().stream().anyMatch(Timestamps::isTimeInterval));
  }

  private static boolean isDifference(RexCall call) {
    return call.isA(SqlKind.MINUS)
        && isTimeInterval(call)
        && call.getOperands().stream().allMatch(Timestamps::isTimestamp);
  }

  private static boolean isTimeInterval(RexNode node) {
    SqlTypeName type = node.getType().getSqlTypeName();
    return SqlTypeName.DAY_INTERVAL_TYPES.contains(type) && type != SqlTypeName.INTERVAL_DAY;
  }

  private RexNode asInstant(RexNode node) {
    return isTimestamp(node) && !isInstant(node) ? convert(TO_INSTANT, node) : node;
  }

  private RexNode asWallClock(RexNode node) {
    return isTimestamp(node) && isInstant(node) ? convert(TO_WALL_CLOCK, node) : node;
  }

  private RexNode convert(SqlOperator conversion, RexNode node) {
    return isUtc
        ? node
        : rex.makeCall(node.getType(), conversion, List.of(node, rex.makeLiteral(zone)));
  }
}
