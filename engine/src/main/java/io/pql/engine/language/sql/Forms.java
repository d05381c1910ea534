package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Casts;
import io.pql.engine.language.sql.function.CollectionFunctions;
import io.pql.engine.language.sql.function.Comparisons;
import io.pql.engine.language.sql.function.SqlFunctions;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Expr.Form;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlBinaryOperator;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.util.BitString;
import org.apache.calcite.util.NlsString;
import org.jspecify.annotations.Nullable;

/** The meaning of the operators that Calcite validates itself, or writes into a query. */
final class Forms {
  private Forms() {}

  static Form.Kind comparison(SqlKind kind) {
    return switch (kind) {
      case EQUALS -> Form.Kind.EQUAL;
      case NOT_EQUALS -> Form.Kind.NOT_EQUAL;
      case LESS_THAN -> Form.Kind.LESS;
      case LESS_THAN_OR_EQUAL -> Form.Kind.LESS_OR_EQUAL;
      case GREATER_THAN -> Form.Kind.GREATER;
      case GREATER_THAN_OR_EQUAL -> Form.Kind.GREATER_OR_EQUAL;
      default -> Form.Kind.NOT_DISTINCT;
    };
  }

  static Expr of(SqlOperator operator, List<Expr> operands, SqlScalar.Site site) {
    List<RelDataType> types = site.operands();
    return switch (operator.getKind()) {
      case CAST, PLUS_PREFIX -> ItemTypes.convert(operands.get(0), types.get(0), site.type());
      case COALESCE ->
          new Form(
              Form.Kind.COALESCE, ItemTypes.convert(operands, types, site.type()), site.result());
      case CASE -> choice(operands, site);
      case MAP_VALUE_CONSTRUCTOR -> map(operands, site);
      case ITEM ->
          call(
              operator,
              types.get(0).getKeyType() == null
                  ? operands
                  : ItemTypes.unifyKey(operands, types, site.types()),
              site.result());
      default ->
          call(
              operator,
              operator instanceof SqlBinaryOperator ? site.unified(operands) : operands,
              site.result());
    };
  }

  /** The operands of CASE are as in {@link Form}. */
  private static Expr choice(List<Expr> operands, SqlScalar.Site site) {
    List<Expr> converted = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      boolean isResult = i % 2 == 1 || i == operands.size() - 1;
      converted.add(
          isResult
              ? ItemTypes.convert(operands.get(i), site.operands().get(i), site.type())
              : Casts.convert(operands.get(i), ValueType.BOOLEAN));
    }
    return new Form(Form.Kind.CASE, List.copyOf(converted), site.result());
  }

  private static Expr map(List<Expr> operands, SqlScalar.Site site) {
    List<RelDataType> parts = SqlTypes.parts(site.type());
    List<Expr> converted =
        IntStream.range(0, operands.size())
            .mapToObj(
                i -> ItemTypes.convert(operands.get(i), site.operands().get(i), parts.get(i % 2)))
            .toList();
    return CollectionFunctions.collection(converted, SqlTypes.valueTypes(parts), true);
  }

  private static Expr call(SqlOperator operator, List<Expr> operands, ValueType result) {
    Expr form = of(operator.getKind(), operands);
    if (form != null) {
      return form;
    }
    String name = operator.getName().toLowerCase(Locale.ROOT);
    List<FunctionEntry> entries = SqlFunctions.TABLE.named(name.replace("not ", ""));
    if (entries.isEmpty()) {
      throw new Unsupported(operator.getName() + " is not supported");
    }
    Expr call = new Expr.Call((FunctionEntry.Scalar) entries.get(0), operands, result);
    return name.contains("not ") ? Exprs.not(call) : call;
  }

  /** Null if the kind does not tell the meaning. */
  static @Nullable Expr of(SqlKind kind, List<Expr> operands) {
    return switch (kind) {
      case AND -> Exprs.and(operands);
      case OR -> Exprs.or(operands);
      case NOT -> Exprs.not(Casts.convert(operands.get(0), ValueType.BOOLEAN));
      case EQUALS,
          NOT_EQUALS,
          LESS_THAN,
          LESS_THAN_OR_EQUAL,
          GREATER_THAN,
          GREATER_THAN_OR_EQUAL,
          IS_NOT_DISTINCT_FROM ->
          Comparisons.compare(comparison(kind), operands.get(0), operands.get(1));
      case IS_NULL ->
          Exprs.and(Lists.map(CollectionFunctions.fields(operands.get(0)), Exprs::isNull));
      case IS_NOT_NULL ->
          Exprs.and(
              Lists.map(
                  CollectionFunctions.fields(operands.get(0)),
                  field -> Exprs.not(Exprs.isNull(field))));
      case IS_TRUE, IS_FALSE ->
          Comparisons.compare(
              Form.Kind.NOT_DISTINCT,
              operands.get(0),
              kind == SqlKind.IS_TRUE ? Exprs.TRUE : Exprs.FALSE);
      case IS_NOT_TRUE, IS_NOT_FALSE, IS_DISTINCT_FROM ->
          Exprs.not(
              requireNonNull(
                  of(
                      kind == SqlKind.IS_DISTINCT_FROM
                          ? SqlKind.IS_NOT_DISTINCT_FROM
                          : kind.negate(),
                      operands)));
      case ROW -> CollectionFunctions.row(operands);
      case OVERLAPS,
          CONTAINS,
          PRECEDES,
          SUCCEEDS,
          IMMEDIATELY_PRECEDES,
          IMMEDIATELY_SUCCEEDS,
          PERIOD_EQUALS ->
          relate(kind, Span.of(operands.get(0)), Span.of(operands.get(1)));
      default -> null;
    };
  }

  /** A period, from a point, two points, or a point and an interval. */
  private record Span(Expr start, Expr end) {
    static Span of(Expr written) {
      List<Expr> fields = CollectionFunctions.fields(written);
      Expr first = fields.get(0);
      Expr last = fields.get(fields.size() - 1);
      Expr second = last.type().isInterval() ? SqlFunctions.call("+", first, last) : last;
      ValueType type = Comparisons.common(first.type(), second.type());
      List<Expr> ends = List.of(Casts.convert(first, type), Casts.convert(second, type));
      return new Span(Comparisons.extreme(ends, false), Comparisons.extreme(ends, true));
    }
  }

  private static Expr relate(SqlKind kind, Span a, Span b) {
    BinaryOperator<Expr> before = (x, y) -> Comparisons.compare(Form.Kind.LESS, x, y);
    BinaryOperator<Expr> notAfter = (x, y) -> Comparisons.compare(Form.Kind.LESS_OR_EQUAL, x, y);
    BinaryOperator<Expr> same = (x, y) -> Comparisons.compare(Form.Kind.EQUAL, x, y);
    return switch (kind) {
      case OVERLAPS ->
          Exprs.or(
              List.of(
                  same.apply(a.start, b.start),
                  Exprs.and(List.of(before.apply(a.start, b.end), before.apply(b.start, a.end)))));
      case CONTAINS ->
          Exprs.and(List.of(notAfter.apply(a.start, b.start), notAfter.apply(b.end, a.end)));
      case PRECEDES -> notAfter.apply(a.end, b.start);
      case SUCCEEDS -> notAfter.apply(b.end, a.start);
      case IMMEDIATELY_PRECEDES -> same.apply(a.end, b.start);
      case IMMEDIATELY_SUCCEEDS -> same.apply(a.start, b.end);
      default -> Exprs.and(List.of(same.apply(a.start, b.start), same.apply(a.end, b.end)));
    };
  }

  /** A constant of Calcite's, whose numbers are all BigDecimals. */
  static Expr literal(@Nullable Object value, RelDataType declared) {
    ValueType type = SqlTypes.valueType(declared);
    if (value instanceof BigDecimal number && type != ValueType.DECIMAL) {
      return new Expr.Literal(
          type,
          type == ValueType.NUMBER
              ? (Object) number.doubleValue()
              : (Object) number.longValueExact());
    } else if (value instanceof NlsString text) {
      return Exprs.text(text.getValue());
    }
    return new Expr.Literal(
        type,
        value instanceof BitString bits ? HexFormat.of().formatHex(bits.getAsByteArray()) : value);
  }
}
