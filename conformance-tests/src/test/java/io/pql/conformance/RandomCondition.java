package io.pql.conformance;

import java.util.List;
import java.util.Random;

/**
 * A where condition in PQL and in SQL. The SQL reads l, t and e, and he, ht and hhe for ^e, ^t and
 * ^^e. It is null exactly where PQL's is unknown: on an event or trace that is missing.
 */
record RandomCondition(String pql, String sql) {

  private static final List<String> OPERATORS = List.of("=", "!=", "<", "<=", ">", ">=");

  /** A value, and the rows without which it is unknown. */
  private record Operand(String pql, String sql, String missing) {
    static Operand constant(String text) {
      return new Operand(text, text, "FALSE");
    }
  }

  /** Every binding of the variables that this condition reads, with a log, trace and event. */
  String bindings() {
    return "L l LEFT JOIN T t ON t.log = l.id LEFT JOIN E e ON e.trace = t.id"
        + (sql.matches("(?s).*\\bhe\\..*") ? " LEFT JOIN E he ON he.trace = t.id" : "")
        + (rangesOverTheLog()
            ? " LEFT JOIN T ht ON ht.log = l.id LEFT JOIN E hhe ON hhe.trace = ht.id"
            : "");
  }

  /** Whether it has a ^t or ^^e, which makes its bindings the square of a log. */
  boolean rangesOverTheLog() {
    return sql.contains("ht.") || sql.contains("hhe.");
  }

  static RandomCondition of(Random random, int depth) {
    int form = depth == 0 ? 9 : random.nextInt(6);
    if (form == 0) {
      RandomCondition inner = of(random, depth - 1);
      return new RandomCondition("not (" + inner.pql + ")", "NOT (" + inner.sql + ")");
    } else if (form <= 3) {
      RandomCondition left = of(random, depth - 1);
      RandomCondition right = of(random, depth - 1);
      String word = form == 1 ? " or " : " and ";
      return new RandomCondition(
          "(" + left.pql + word + right.pql + ")", "(" + left.sql + word + right.sql + ")");
    }
    return test(random);
  }

  static <T> T oneOf(Random random, List<T> values) {
    return values.get(random.nextInt(values.size()));
  }

  private static RandomCondition test(Random random) {
    String operator = oneOf(random, OPERATORS);
    Operand text = text(random);
    Operand number = number(random);
    return switch (random.nextInt(11)) {
      case 9 -> chosen(random);
      case 10 -> compare(aggregate(random), operator, number);
      case 0 -> new RandomCondition(text.pql + " is null", text.sql + " IS NULL");
      case 1 ->
          twoValued(
              text.pql + " in ('a', 'Bob', 'web')",
              text.sql + " IN ('a', 'Bob', 'web')",
              text.missing);
      case 2 -> twoValued(text.pql + " like '%b'", text.sql + " LIKE '%b'", text.missing);
      case 3 ->
          compare(
              text,
              operator,
              Operand.constant(oneOf(random, List.of("'a'", "'b'", "'Ann'", "'web'", "'north'"))));
      case 4 -> compare(text, operator, text(random));
      case 5 -> mixed(event(random, "[%scode]", "num"), operator);
      case 6 ->
          compare(number, operator, Operand.constant(oneOf(random, List.of("1", "2", "2.5"))));
      case 7 -> {
        Operand other = number(random);
        yield compare(
            new Operand(
                number.pql + " - " + other.pql,
                number.sql + " - " + other.sql,
                number.missing + " OR " + other.missing),
            operator,
            Operand.constant("1"));
      }
      default -> compare(number, operator, number(random));
    };
  }

  private static RandomCondition chosen(Random random) {
    String not = oneOf(random, List.of("", "not "));
    return switch (random.nextInt(4)) {
      case 0 ->
          twoValued(
              "trace " + not + "in (MATCH ALL WHERE TYPE 'b')",
              not + "EXISTS (SELECT 1 FROM E x WHERE x.trace = t.id AND x.name = 'b')",
              "t.id IS NULL");
      case 1 ->
          twoValued(
              "event " + not + "in (MATCH LAST 9 WHERE id = 2)",
              not + "e.place = 2",
              "e.id IS NULL");
      case 2 ->
          twoValued(
              "trace " + not + "in (SELECT trace_id FROM traces WHERE event_count = 0)",
              not + "(NOT EXISTS (SELECT 1 FROM E x WHERE x.trace = t.id))",
              "t.id IS NULL");
      default ->
          twoValued(
              "log " + not + "in (SELECT log_id FROM logs WHERE trace_count > 3)",
              not + "(SELECT COUNT(*) FROM T x WHERE x.log = l.id) > 3",
              "FALSE");
    };
  }

  private static Operand aggregate(Random random) {
    String function = oneOf(random, List.of("min", "max", "sum", "count"));
    return random.nextInt(3) == 0
        ? new Operand(
            function + "(^t:total)",
            "(SELECT " + function + "(x.total) FROM T x WHERE x.log = l.id)",
            "FALSE")
        : new Operand(
            function + "(^e:total)",
            "(SELECT " + function + "(x.total) FROM E x WHERE x.trace = t.id)",
            "t.id IS NULL");
  }

  /** A string is unequal to a number, and neither less nor greater. */
  private static RandomCondition mixed(Operand code, String operator) {
    String unequalType =
        operator.equals("!=") ? " OR " + code.sql.replace("num", "str") + " IS NOT NULL" : "";
    return twoValued(
        code.pql + " " + operator + " 1",
        code.sql + " " + operator + " 1" + unequalType,
        code.missing);
  }

  private static RandomCondition compare(Operand left, String operator, Operand right) {
    return twoValued(
        left.pql + " " + operator + " " + right.pql,
        left.sql + " " + operator + " " + right.sql,
        left.missing + " OR " + right.missing);
  }

  private static RandomCondition twoValued(String pql, String sql, String missing) {
    return new RandomCondition(
        pql, "CASE WHEN " + missing + " THEN NULL ELSE COALESCE(" + sql + ", FALSE) END");
  }

  private static Operand text(Random random) {
    return switch (random.nextInt(6)) {
      case 0 -> new Operand("[l:region]", "l.region", "FALSE");
      case 1 -> trace(random, "[%schannel]", "channel");
      case 2 -> event(random, "%sresource", "resource");
      default -> event(random, "%sname", "name");
    };
  }

  private static Operand number(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> trace(random, "%stotal", "total");
      case 1 -> event(random, "[%sqty]", "qty");
      default -> event(random, "%stotal", "total");
    };
  }

  private static Operand trace(Random random, String spelling, String column) {
    return attribute(random.nextInt(3) / 2, "t", spelling, column);
  }

  private static Operand event(Random random, String spelling, String column) {
    return attribute(random.nextInt(5) / 2, "e", spelling, column);
  }

  private static Operand attribute(int hoists, String scope, String spelling, String column) {
    String table = "h".repeat(hoists) + scope;
    return new Operand(
        spelling.formatted("^".repeat(hoists) + scope + ":"),
        table + "." + column,
        table + ".id IS NULL");
  }
}
