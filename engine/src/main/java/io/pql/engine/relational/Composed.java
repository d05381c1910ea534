package io.pql.engine.relational;

import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.operator.stream.JoinOperator;
import io.pql.engine.operator.stream.WindowFunctions;
import io.pql.engine.relational.Expr.Form;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The operations that have no step of their own, in terms of those that have. */
public final class Composed {
  private Composed() {}

  /** The left join, and then the rows of the right that it has left out. */
  public static Plan fullJoin(Plan left, Plan right, List<Expr> conditions) {
    Plan matched = Plan.Join.on(JoinOperator.Kind.LEFT, left, right, conditions);
    Plan unmatched =
        withNulls(Plan.Join.on(JoinOperator.Kind.ANTI, right, left, conditions), left.symbols());
    return new Plan.Union(matched.symbols(), List.of(matched, unmatched));
  }

  public static Plan withNulls(Plan plan, List<Symbol> symbols) {
    return Extension.define(
        plan, symbols, Lists.map(symbols, symbol -> Exprs.nullOf(symbol.type())));
  }

  /** All rows of queries whose columns have the same types. */
  public static Query union(List<Query> queries) {
    List<Symbol> columns = queries.get(0).copyColumns();
    return new Query(
        new Plan.Union(columns, Lists.map(queries, query -> query.as(columns))), columns);
  }

  /** INTERSECT if {@code kind} is SEMI, and EXCEPT if it is ANTI. */
  public static Query match(JoinOperator.Kind kind, Query first, Query second, boolean all) {
    Query left = all ? numbered(first) : first.distinct();
    Query right = all ? numbered(second) : second;
    List<Expr> same = new ArrayList<>();
    for (int c = 0; c < left.columns().size(); c++) {
      same.add(Exprs.test(Form.Kind.NOT_DISTINCT, left.columns().get(c), right.columns().get(c)));
    }
    return new Query(Plan.Join.on(kind, left.plan(), right.plan(), same), first.columns());
  }

  /** Makes equal rows differ, by one more column that counts them. */
  private static Query numbered(Query query) {
    Symbol number = new Symbol("", ValueType.INTEGER);
    Plan plan =
        ranked(
            query.plan(), query.columns(), List.of(), WindowFunctions.Ranking.ROW_NUMBER, number);
    return new Query(plan, Lists.concat(query.columns(), List.of(number)));
  }

  public static Plan ranked(
      Plan input,
      List<Symbol> partition,
      List<OrderKey> order,
      WindowFunctions.Ranking ranking,
      Symbol rank) {
    return new Plan.Window(input, partition, order, Map.of(rank, new WindowCall.Ranking(ranking)));
  }

  /**
   * Whether {@code condition} holds for some row of a plan: true, false, or unknown if it might.
   */
  public static Expr any(Plan rows, Expr condition) {
    return Exprs.choice(
        exists(rows, condition),
        Exprs.TRUE,
        exists(rows, Exprs.isNull(condition)),
        Exprs.UNKNOWN,
        Exprs.FALSE);
  }

  /** Whether some values equal the columns of a row. {@code equal} says so for one row. */
  public static Expr rowIn(List<Expr> values, Query query, Expr equal) {
    // Without a null among the values only rows with one can be undecided, and they are few.
    Plan withNulls =
        new Plan.Filter(query.plan(), List.of(Exprs.or(Lists.map(query.columns(), Exprs::isNull))));
    Expr undecided =
        Exprs.choice(
            Exprs.or(Lists.map(values, Exprs::isNull)),
            exists(query.plan(), Exprs.isNull(equal)),
            exists(withNulls, Exprs.isNull(equal)));
    return Exprs.choice(
        exists(query.plan(), equal), Exprs.TRUE, undecided, Exprs.UNKNOWN, Exprs.FALSE);
  }

  /**
   * Whether a test holds for some value of a column, if it then holds for its least or greatest.
   */
  public static Expr anyByExtremes(Plan rows, Symbol column, UnaryOperator<Expr> test) {
    Symbol least = new Symbol("least", column.type());
    Symbol greatest = new Symbol("greatest", column.type());
    Symbol values = new Symbol("values", ValueType.INTEGER);
    Symbol count = new Symbol("rows", ValueType.INTEGER);
    Map<Symbol, AggregateCall> calls = new LinkedHashMap<>();
    calls.put(least, AggregateCall.of(Functions.MIN, column));
    calls.put(greatest, AggregateCall.of(Functions.MAX, column));
    calls.put(values, AggregateCall.of(Functions.COUNT, column));
    calls.put(count, AggregateCall.of(Functions.COUNT));
    Expr ifNulls =
        Exprs.choice(Exprs.test(Form.Kind.LESS, values, count), Exprs.UNKNOWN, Exprs.FALSE);
    Extension answer = new Extension(new Plan.Group(rows, List.of(), calls));
    Symbol holds =
        answer.column(
            Exprs.choice(
                Exprs.test(Form.Kind.EQUAL, count, Exprs.integer(0)),
                Exprs.FALSE,
                Exprs.or(List.of(test.apply(least), test.apply(greatest), ifNulls))));
    return Expr.Subquery.value(answer.plan(), holds);
  }

  private static Expr exists(Plan rows, Expr condition) {
    return Expr.Subquery.exists(new Plan.Filter(rows, Exprs.conjuncts(condition)));
  }
}
