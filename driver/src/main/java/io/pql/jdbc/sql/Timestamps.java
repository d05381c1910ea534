package io.pql.jdbc.sql;

import static java.util.Objects.requireNonNull;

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
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.TimestampString;
import org.jspecify.annotations.Nullable;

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
  static final SqlOperator INSTANT = function("instant");
  static final SqlOperator TO_WALL_CLOCK = function("toWallClock");
  private static final SqlOperator TO_INSTANT = function("toInstant");
  private static final SqlOperator PARSE = function("parseTimestamp");

  private static final SqlOperator FORMAT = function("formatTimestamp");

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

  private static SqlOperator function(String method) {
    return new SqlUserDefinedFunction(
        new SqlIdentifier("$" + method, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.explicit(SqlTypeName.TIMESTAMP).andThen(SqlTypeTransforms.TO_NULLABLE),
        null,
        OperandTypes.operandMetadata(
            List.of(SqlTypeFamily.NUMERIC),
            types -> List.of(types.createSqlType(SqlTypeName.BIGINT)),
            index -> "millis",
            index -> false),
        requireNonNull(ScalarFunctionImpl.create(SqlRuntime.class, method)));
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
        RelDataTypeFactory types = rex.getTypeFactory();
        RelDataType text =
            types.createTypeWithNullability(
                types.createSqlType(SqlTypeName.VARCHAR), call.getType().isNullable());
        return rex.makeCast(
            call.getType(), rex.makeCall(text, FORMAT, List.of(asWallClock(operands.get(0)))));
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
      return over.getOperands().stream()
              .noneMatch(operand -> isTimestamp(operand) && !isInstant(operand))
          ? over
          : over.accept(
              new RexShuttle() {
                @Override
                protected List<RexNode> visitList(
                    List<? extends RexNode> operands, boolean @Nullable [] changed) {
                  if (changed != null) {
                    changed[0] = true;
                  }
                  return operands.stream().map(Timestamps.this::asInstant).toList();
                }
              });
    }
  }

  private RexNode parse(RexNode text, RelDataType type) {
    if (text instanceof RexLiteral literal && !literal.isNull()) {
      return rex.makeCast(
          type,
          rex.makeTimestampLiteral(
              TimestampString.fromMillisSinceEpoch(
                  SqlRuntime.parseTimestamp(
                      requireNonNull(literal.getValueAs(String.class)), zone)),
              type.getPrecision()),
          true,
          false);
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
          || call.getOperator().equals(INSTANT)
          || call.getOperator().equals(TO_INSTANT)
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
