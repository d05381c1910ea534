package io.pql.conformance;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes queries whose rows SQL decides: whatever depends on an order is ordered by all that could
 * tell rows apart, and inexact numbers are only computed for the final answer.
 */
final class RandomSql {
  private enum Type {
    WHOLE,
    REAL,
    TEXT,
    TRUTH,
    TIME
  }

  private record Value(String sql, Type type) {}

  /** A table or a query, and its columns as the clauses around it write them. */
  private record Rows(String sql, List<Value> columns) {}

  private static final Map<String, String> TABLES =
      new TreeMap<>(
          Map.of(
              "events",
                  "event_id trace_id event_index qty \"cost:total\" \"concept:name\""
                      + " \"org:resource\" urgent \"time:timestamp\"",
              "traces",
                  "trace_id log_id event_count priority \"cost:total\" channel vip start_time",
              "logs", "log_id trace_count file_name"));

  private static final List<String> COMPARISONS =
      List.of(" = ", " = ", " <> ", " < ", " <= ", " > ", " >= ");

  private final Random random;
  private int names;

  RandomSql(Random random) {
    this.random = random;
  }

  /** A DuckDB with copies of the columns that the queries use. */
  static Connection copies(Connection driver) throws SQLException {
    Connection peer = DuckDb.connect();
    for (Map.Entry<String, String> table : TABLES.entrySet()) {
      DuckDb.copy(driver, table.getKey(), table.getValue().replace(" ", ", "), peer);
    }
    return peer;
  }

  String statement() {
    names = 0;
    return query(List.of(), types(1 + random.nextInt(3)), 2 + random.nextInt(2), true);
  }

  private <T> T any(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private String any(String... options) {
    return any(List.of(options));
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  private List<Type> types(int count) {
    return Stream.generate(() -> oneIn(2) ? Type.WHOLE : any(List.of(Type.values())))
        .limit(count)
        .toList();
  }

  private static <T> List<T> both(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static String list(List<Value> values) {
    return values.stream().map(Value::sql).collect(Collectors.joining(", "));
  }

  /** Its columns are c0, c1 and so on. */
  private String query(List<Value> outer, List<Type> types, int depth, boolean isFinal) {
    if (depth > 0 && oneIn(8)) {
      return "(%s) %s%s (%s)"
          .formatted(
              query(outer, types, depth - 1, false),
              any("UNION", "INTERSECT", "EXCEPT"),
              any("", " ALL"),
              query(outer, types, depth - 1, false));
    }
    String select = select(outer, types, depth, isFinal);
    if (isFinal || !oneIn(6)) {
      return select;
    }
    String order =
        IntStream.rangeClosed(1, types.size())
            .mapToObj(column -> column + direction())
            .collect(Collectors.joining(", "));
    return select + " ORDER BY " + order + " LIMIT " + random.nextInt(6) + any("", " OFFSET 1");
  }

  private String direction() {
    return any("", " DESC") + any("", "", " NULLS FIRST", " NULLS LAST");
  }

  private String select(List<Value> outer, List<Type> types, int depth, boolean isFinal) {
    Rows from = from(outer, depth);
    List<Value> own = from.columns;
    List<Value> visible = both(both(own, own), outer);
    String clauses =
        " FROM " + from.sql + (oneIn(2) ? "" : " WHERE " + condition(own, outer, depth));
    Function<Type, String> item = type -> value(type, visible, depth);
    int shape = random.nextInt(6);
    if (shape < 2) {
      List<Value> keys =
          Stream.generate(() -> any(own)).limit(random.nextInt(3)).distinct().toList();
      boolean hasSets = !keys.isEmpty() && oneIn(3);
      // In a correlated subquery, DuckDB loses the total over no rows.
      String sets =
          outer.isEmpty()
              ? any("ROLLUP (%s)", "CUBE (%s)", "GROUPING SETS ((%1$s), (), (%1$s))")
              : "GROUPING SETS ((%s), (%s))";
      List<Value> grouped = new ArrayList<>(keys);
      types.forEach(type -> grouped.add(new Value(aggregate(type, own, depth, isFinal), type)));
      grouped.add(new Value(hasSets ? "GROUPING(" + list(keys) + ")" : "COUNT(*)", Type.WHOLE));
      clauses +=
          keys.isEmpty()
              ? ""
              : " GROUP BY " + (hasSets ? sets : "%s").formatted(list(keys), keys.get(0).sql);
      List<Value> exact =
          both(keys, List.of(new Value(aggregate(Type.WHOLE, own, 0, false), Type.WHOLE)));
      clauses +=
          " HAVING COUNT(*) >= 0"
              + (oneIn(3)
                  ? " AND " + value(Type.TRUTH, exact, 0)
                  : oneIn(5) ? " AND " + value(Type.TRUTH, keys, depth) : "");
      item = type -> oneIn(5) ? value(type, keys, depth) : column(type, grouped);
    }
    List<String> items = new ArrayList<>();
    for (Type type : types) {
      items.add(
          (shape == 2 && items.isEmpty() ? window(type, own, isFinal) : item.apply(type))
              + " AS c"
              + items.size());
    }
    return "SELECT "
        + (!isFinal && oneIn(6) ? "DISTINCT " : "")
        + String.join(", ", items)
        + clauses;
  }

  private Rows from(List<Value> outer, int depth) {
    Rows left = table(outer, depth);
    for (int joins = depth == 0 ? 0 : Math.max(0, random.nextInt(5) - 2); joins > 0; joins--) {
      String kind = any("INNER", "INNER", "LEFT", "LEFT", "RIGHT", "FULL");
      boolean isLateral = oneIn(5) && kind.equals("INNER");
      Rows right = isLateral ? derived(both(left.columns, outer), depth) : table(List.of(), depth);
      String on =
          condition(right.columns, left.columns, kind.equals("INNER") && oneIn(3) ? depth : 0);
      left =
          new Rows(
              left.sql
                  + " "
                  + kind
                  + " JOIN "
                  + (isLateral ? "LATERAL " : "")
                  + right.sql
                  + " ON "
                  + on,
              both(left.columns, right.columns));
    }
    return left;
  }

  private Rows table(List<Value> outer, int depth) {
    if (depth > 0 && oneIn(4)) {
      return derived(outer, depth);
    }
    String table = any("events", "traces", "traces", "logs");
    String alias = "t" + names++;
    return new Rows(
        table + " " + alias,
        Arrays.stream(TABLES.get(table).split(" ", -1))
            .map(column -> new Value(alias + "." + column, typeOf(column)))
            .toList());
  }

  private static Type typeOf(String column) {
    return column.contains("total")
        ? Type.REAL
        : column.contains("time")
            ? Type.TIME
            : column.matches("urgent|vip")
                ? Type.TRUTH
                : column.matches(".*(name|resource|channel).*") ? Type.TEXT : Type.WHOLE;
  }

  private Rows derived(List<Value> outer, int depth) {
    List<Type> types = both(List.of(Type.WHOLE), types(random.nextInt(3)));
    String alias = "t" + names++;
    return new Rows(
        "(" + query(outer, types, depth - 1, false) + ") " + alias,
        IntStream.range(0, types.size())
            .mapToObj(c -> new Value(alias + ".c" + c, types.get(c)))
            .toList());
  }

  /** Often an equality between the two, as in most joins and correlated subqueries. */
  private String condition(List<Value> own, List<Value> other, int depth) {
    String rest = value(Type.TRUTH, both(both(own, own), other), depth);
    if (other.isEmpty() || oneIn(3)) {
      return rest;
    }
    Value key = any(own);
    return key.sql
        + (oneIn(6) ? " IS NOT DISTINCT FROM " : " = ")
        + column(key.type, other)
        + (oneIn(2) ? "" : " AND " + rest);
  }

  private String column(Type type, List<Value> scope) {
    List<Value> fitting = scope.stream().filter(column -> column.type == type).toList();
    return fitting.isEmpty() ? constant(type) : any(fitting).sql;
  }

  private String constant(Type type) {
    return switch (type) {
      case WHOLE -> any("0", "1", "2", "3", "7", "(-2)", "CAST(NULL AS BIGINT)");
      case REAL -> any("0e0", "2.5e0", "1e1", "CAST(NULL AS DOUBLE)");
      case TEXT -> any("'check'", "'pay'", "'web'", "''", "CAST(NULL AS VARCHAR)");
      case TRUTH -> any("TRUE", "FALSE", "CAST(NULL AS BOOLEAN)");
      case TIME ->
          any(
              "TIMESTAMP '2020-03-14 00:00:00'",
              "TIMESTAMP '2021-01-01 12:00:00'",
              "CAST(NULL AS TIMESTAMP)");
    };
  }

  private String value(Type type, List<Value> scope, int depth) {
    return value(type, scope, depth, 2);
  }

  private String value(Type type, List<Value> scope, int depth, int size) {
    Function<Type, String> part = other -> value(other, scope, depth, size - 1);
    if (size <= 0 || oneIn(type == Type.TRUTH ? 8 : 2)) {
      return oneIn(6) ? constant(type) : column(type, scope);
    } else if (depth > 0 && oneIn(type == Type.TRUTH ? 3 : 4)) {
      return subquery(type, scope, depth - 1);
    } else if (oneIn(5)) {
      return any(
              "COALESCE(%s, %s)",
              "NULLIF(%s, %s)", "CASE WHEN %3$s THEN %s ELSE %s END", "CASE WHEN %3$s THEN %s END")
          .formatted(part.apply(type), part.apply(type), part.apply(Type.TRUTH));
    }
    return switch (type) {
      case WHOLE ->
          oneIn(6)
              ? any(
                      "LENGTH(%s)",
                      "STRPOS(%s, 'e')",
                      "EXTRACT(MONTH FROM %2$s)",
                      "DATEDIFF('day', %2$s, TIMESTAMP '2021-01-01 00:00:00')")
                  .formatted(part.apply(Type.TEXT), part.apply(Type.TIME))
              : any("(%s + %s)", "(%s - %s)", "(%s %% 3)", "(%s / NULLIF(%s, 0))", "ABS(%s)")
                  .formatted(part.apply(type), part.apply(type));
      case REAL ->
          any("FLOOR(%s)", "(%s * 2)", "CEIL(%s / 8)", "(%s - %s)")
              .formatted(part.apply(type), part.apply(Type.WHOLE));
      case TEXT ->
          any(
                  "UPPER(%s)",
                  "(%s || %s)",
                  "LEFT(%s, 2)",
                  "SPLIT_PART(COALESCE(%s, ''), 'e', 2)",
                  "REPLACE(%s, 'a', '')")
              .formatted(part.apply(type), part.apply(type));
      case TIME ->
          any(
                  "(%s + INTERVAL '1 month')",
                  "(%s - INTERVAL '36 hours')",
                  // DuckDB rewrites a bare truncation <> a constant to true, even for null.
                  "(CAST(DATE_TRUNC('week', %s) AS TIMESTAMP) + INTERVAL '1 month')")
              .formatted(part.apply(type));
      case TRUTH -> "(" + test(part) + ")";
    };
  }

  private String test(Function<Type, String> part) {
    Type type = types(1).get(0);
    return switch (random.nextInt(10)) {
      case 0, 1 -> part.apply(Type.TRUTH) + any(" AND ", " OR ") + part.apply(Type.TRUTH);
      case 2 -> any("NOT %s", "%s IS NOT TRUE", "%s IS FALSE").formatted(part.apply(Type.TRUTH));
      case 3 -> part.apply(type) + any(" IS NULL", " IS NOT NULL");
      case 4 ->
          "%s %sIN (%s, %s, %s)"
              .formatted(
                  part.apply(type),
                  any("", "NOT "),
                  constant(type),
                  constant(type),
                  part.apply(type));
      case 5 ->
          any("%s BETWEEN %s AND %s", "%s IS DISTINCT FROM %s")
              .formatted(part.apply(type), part.apply(type), part.apply(type));
      case 6 ->
          oneIn(2)
              ? part.apply(Type.TEXT) + any(" LIKE '%e%'", " NOT LIKE '_a%'", " ILIKE 'A%'")
              : part.apply(Type.WHOLE)
                  + any(COMPARISONS)
                  + any("2.5", "3.0", part.apply(Type.REAL));
      default -> part.apply(type) + any(COMPARISONS) + part.apply(type);
    };
  }

  private String subquery(Type type, List<Value> scope, int depth) {
    List<Value> outer = oneIn(4) ? List.of() : scope;
    if (type != Type.TRUTH || oneIn(8)) {
      String rows = query(outer, List.of(type), depth, false);
      return (oneIn(2)
              ? "(SELECT " + any("MIN", "MAX") + "(c0) FROM (%s) s)"
              : "(SELECT c0 FROM (%s) s ORDER BY 1" + direction() + " LIMIT 1)")
          .formatted(rows);
    }
    List<Type> types = types(1);
    String rows = query(outer, types, depth, false);
    String value = value(types.get(0), scope, 0, 1);
    return switch (random.nextInt(5)) {
      case 0, 1 -> "(" + any("", "NOT ") + "EXISTS (" + rows + "))";
      case 2, 3 -> "(" + value + any(" IN (", " NOT IN (") + rows + "))";
      default -> "(" + value + any(COMPARISONS) + any("ANY (", "ALL (") + rows + "))";
    };
  }

  private String aggregate(Type type, List<Value> own, int depth, boolean isFinal) {
    // One of only outer columns would belong to the outer query.
    String argument = value(type, own, oneIn(6) ? depth : 0, 1);
    String all = list(own);
    String call =
        switch (oneIn(3) ? Type.TIME : type) {
          case WHOLE ->
              any(
                      "COUNT(*)",
                      "COUNT(%s)",
                      "COUNT(DISTINCT %s)",
                      "SUM(%s)",
                      "SUM(DISTINCT %s)",
                      "BIT_XOR(%s)")
                  .formatted(argument);
          case REAL ->
              isFinal
                  ? any("SUM(%s)", "AVG(%s)", "MEDIAN(%s)", "VAR_SAMP(%s)", "COVAR_POP(%s, %s)")
                      .formatted(argument, column(Type.WHOLE, own))
                  : "MAX(" + argument + ")";
          case TEXT -> "STRING_AGG(%s, ',' ORDER BY %s)".formatted(argument, all);
          case TRUTH -> any("BOOL_AND(%s)", "BOOL_OR(%s)").formatted(argument);
          case TIME -> any("MIN(%s)", "MAX(%s)").formatted(argument);
        };
    return call + (oneIn(5) ? " FILTER (WHERE " + value(Type.TRUTH, own, 0, 1) + ")" : "");
  }

  private String window(Type type, List<Value> own, boolean isFinal) {
    String partition = oneIn(4) ? "" : "PARTITION BY " + any(own).sql + " ";
    String key =
        own.stream()
            .filter(column -> column.type == Type.WHOLE)
            .map(Value::sql)
            .reduce((a, b) -> oneIn(2) ? a : b)
            .orElseThrow();
    String partial = partition + "ORDER BY " + key + direction();
    String total = partial + ", " + list(own);
    String exclusion = any("", "", "", " EXCLUDE CURRENT ROW", " EXCLUDE GROUP", " EXCLUDE TIES");
    String between =
        " BETWEEN "
            + any(
                    "UNBOUNDED PRECEDING AND %s",
                    "2 PRECEDING AND %s",
                    "CURRENT ROW AND %s",
                    "3 PRECEDING AND 1 PRECEDING",
                    "1 FOLLOWING AND 3 FOLLOWING")
                .formatted(any("CURRENT ROW", "1 FOLLOWING", "UNBOUNDED FOLLOWING"))
            + exclusion;
    String argument = column(type, own);
    String nulls = any("", " IGNORE NULLS");
    return switch (random.nextInt(6)) {
      case 0 ->
          type == Type.WHOLE
              ? any(
                      "RANK() OVER (%s)",
                      "DENSE_RANK() OVER (%s)", "ROW_NUMBER() OVER (%2$s)", "NTILE(3) OVER (%2$s)")
                  .formatted(partial, total)
              : "MAX(%s) OVER (%s)".formatted(argument, partition);
      case 1 ->
          "%s(%s, %d, %s%s) OVER (%s)"
              .formatted(
                  any("LAG", "LEAD"),
                  argument,
                  1 + random.nextInt(2),
                  constant(type),
                  nulls,
                  total);
      case 2 ->
          any("FIRST_VALUE(%s%s)", "LAST_VALUE(%s%s)", "NTH_VALUE(%s, 2%s)")
                  .formatted(argument, nulls)
              + " OVER ("
              + total
              + " ROWS"
              + between
              + ")";
      default ->
          aggregate(type, own, 0, isFinal)
              + " OVER ("
              + any(partial, partial + " RANGE" + between, total + " ROWS" + between)
              + ")";
    };
  }
}
