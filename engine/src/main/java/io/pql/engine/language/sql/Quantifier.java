package io.pql.engine.language.sql;

import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.CollectionFunctions;
import io.pql.engine.language.sql.function.Comparisons;
import io.pql.engine.language.sql.function.Sequences;
import io.pql.engine.relational.Composed;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Expr.Form;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Extension;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.Symbol;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;

/** IN, ANY or ALL as: a comparison holds for some value, or that is not so. */
record Quantifier(Form.Kind comparison, boolean isNegated) {
  static Quantifier of(SqlOperator operator) {
    if (operator instanceof SqlQuantifyOperator quantified) {
      boolean isAll = operator.getKind() == SqlKind.ALL;
      return new Quantifier(
          Forms.comparison(
              isAll ? quantified.comparisonKind.negateNullSafe() : quantified.comparisonKind),
          isAll);
    }
    return new Quantifier(Form.Kind.EQUAL, operator.getKind() == SqlKind.NOT_IN);
  }

  private Expr finish(Expr any) {
    return isNegated ? Exprs.not(any) : any;
  }

  Expr overList(Expr value, List<Expr> others) {
    return finish(
        comparison == Form.Kind.EQUAL
            ? Comparisons.in(value, others)
            : Exprs.or(Lists.map(others, other -> Comparisons.compare(comparison, value, other))));
  }

  Expr overArray(Expr value, Expr array, ValueType item) {
    Query items = Sequences.unnest(List.of(array), List.of(item));
    return Exprs.choice(
        Exprs.isNull(array),
        Exprs.UNKNOWN,
        overRows(value, new Query(items.plan(), items.columns().subList(0, 1))));
  }

  /** {@code type} and {@code row} are those of the value and of the rows. */
  Expr overQuery(Expr value, RelDataType type, Query rows, RelDataType row, SqlTypes types) {
    List<RelDataType> columns = SqlTypes.parts(row);
    boolean isRow = columns.size() > 1;
    List<Expr> sides =
        ItemTypes.unify(
            List.of(
                value,
                isRow
                    ? CollectionFunctions.row(List.copyOf(rows.columns()))
                    : rows.columns().get(0)),
            List.of(type, isRow ? row : columns.get(0)),
            types);
    Extension converted = new Extension(rows.plan());
    List<Symbol> unified = Lists.map(CollectionFunctions.fields(sides.get(1)), converted::column);
    return overRows(sides.get(0), new Query(converted.plan(), unified));
  }

  private Expr overRows(Expr value, Query rows) {
    if (rows.columns().size() > 1) {
      Expr test =
          Comparisons.compare(
              comparison, value, CollectionFunctions.row(List.copyOf(rows.columns())));
      return finish(
          comparison == Form.Kind.EQUAL
              ? Composed.rowIn(CollectionFunctions.fields(value), rows, test)
              : Composed.any(rows.plan(), test));
    }
    List<Expr> sides = Comparisons.comparable(List.of(value, rows.columns().get(0)));
    Extension converted = new Extension(rows.plan());
    Symbol column = converted.column(sides.get(1));
    return finish(
        comparison == Form.Kind.EQUAL
            ? Expr.Subquery.in(sides.get(0), converted.plan(), column)
            : Composed.anyByExtremes(
                converted.plan(),
                column,
                extreme -> Exprs.test(comparison, sides.get(0), extreme)));
  }
}
