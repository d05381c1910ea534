package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Generated queries on generated logs give the rows that a database gives for equivalent SQL. */
class PqlDifferentialTest {
  private static final int QUERIES_PER_SOURCE = 12;

  /** One question in both languages. The SQL reads the kept components from KL, KT and KE. */
  private record Question(String select, String rest, String sql) {
    Question with(String blank, String value) {
      return new Question(
          select.replace(blank, value), rest.replace(blank, value), sql.replace(blank, value));
    }
  }

  private static final List<Question> QUESTIONS =
      List.of(
          new Question(
              "select l:name, t:name, [e:n]",
              "",
              """
              SELECT l.name, t.name, e.id FROM KL l LEFT JOIN KT t ON t.log = l.id
              LEFT JOIN KE e ON e.trace = t.id ORDER BY l.id, t.id, e.id\
              """),
          new Question(
              "select l:name, t:name, [e:n]",
              "order by t:total $way, e:$key $way limit t:$limit, e:$limit offset t:$skip, e:$skip",
              """
              SELECT l.name, t.name, e.id FROM KL l
              LEFT JOIN (SELECT *, ROW_NUMBER() OVER (PARTITION BY log ORDER BY total $way, id) r
                FROM KT) t ON t.log = l.id AND t.r BETWEEN $skip + 1 AND $skip + $limit
              LEFT JOIN (SELECT *, ROW_NUMBER() OVER (PARTITION BY trace ORDER BY $key $way, id) r
                FROM KE) e ON e.trace = t.id AND e.r BETWEEN $skip + 1 AND $skip + $limit
              ORDER BY l.id, t.r, e.r\
              """),
          new Question(
              "select t:name, e:$key, $fn(e:total)",
              "group by e:$key",
              """
              SELECT t.name, e.$key, e.v, COALESCE(e.n, 1) FROM KL l LEFT JOIN KT t ON t.log = l.id
              LEFT JOIN (SELECT trace, $key, $fn(total) v, COUNT(*) n, MIN(id) f
                FROM KE GROUP BY trace, $key) e ON e.trace = t.id
              ORDER BY l.id, t.id, e.f\
              """),
          new Question(
              "select l:name, [t:channel], $fn(^e:total)",
              "group by [t:channel] order by $fn(^e:total) $way limit t:$limit",
              """
              SELECT l.name, g.channel, g.v, COALESCE(g.n, 1) FROM KL l
              LEFT JOIN (SELECT *, ROW_NUMBER() OVER (PARTITION BY log ORDER BY v $way, f) r
                FROM (SELECT t.log, channel, $fn(e.total) v, COUNT(DISTINCT t.id) n, MIN(t.id) f
                  FROM KT t LEFT JOIN E e ON e.trace = t.id GROUP BY t.log, channel)) g
                ON g.log = l.id AND g.r <= $limit
              ORDER BY l.id, g.r\
              """),
          new Question(
              "select l:name, min(t:name), $fn(t:total)",
              "group by ^e:$key",
              """
              SELECT l.name, g.m, g.v, COALESCE(g.n, 1) FROM KL l
              LEFT JOIN (SELECT log, MIN(name) m, $fn(total) v, COUNT(*) n, MIN(id) f
                FROM (SELECT t.*, (SELECT LISTAGG(COALESCE(CAST(e.$key AS VARCHAR), '-'), ',')
                  WITHIN GROUP (ORDER BY e.id) FROM KE e WHERE e.trace = t.id) s FROM KT t)
                GROUP BY log, s) g ON g.log = l.id
              ORDER BY l.id, g.f\
              """),
          new Question(
              "select l:name, count(t:name), $fn(e:total)",
              "",
              """
              SELECT l.name, (SELECT COUNT(*) FROM KT t WHERE t.log = l.id),
                $fn(e.total), COUNT(e.id)
              FROM KL l LEFT JOIN KE e ON e.log = l.id GROUP BY l.id, l.name ORDER BY l.id\
              """),
          new Question(
              "select [l:region], $fn([^^e:qty]), max(^^e:timestamp)",
              "group by [l:region]",
              """
              SELECT region, $fn(CAST(e.qty AS DOUBLE)), MAX(e.moment), COUNT(DISTINCT l.id)
              FROM KL l LEFT JOIN E e ON e.log = l.id GROUP BY region ORDER BY MIN(l.id)\
              """));

  @Property(tries = 70, seed = "20260101", shrinking = ShrinkingMode.OFF)
  void agreesWithH2(@ForAll long seed) throws Exception {
    compare(new Random(seed), RandomLogs.Size.SMALL, QUERIES_PER_SOURCE);
  }

  @Property(tries = 1, seed = "20260105", shrinking = ShrinkingMode.OFF)
  void agreesWithDuckDbAcrossVectorsBlocksAndFiles(@ForAll long seed) throws Exception {
    compare(new Random(seed), RandomLogs.Size.LARGE, 100);
  }

  private static void compare(Random random, RandomLogs.Size size, int queries) throws Exception {
    try (RandomLogs logs = new RandomLogs(random, size);
        Connection driver = Sql.flat(logs.directory)) {
      for (int i = 0; i < queries; i++) {
        RandomCondition where;
        do {
          where = RandomCondition.of(random, random.nextInt(4));
        } while (size == RandomLogs.Size.LARGE && where.rangesOverTheLog());
        keep(logs, where);
        Question question = question(random);
        String pql = question.select + " where " + where.pql() + " " + question.rest;
        assertThat(RandomLogs.normalized(Sql.rows(driver, pql)))
            .as("%s in %s", pql, logs.directory)
            .isEqualTo(logs.expected(question.sql));
      }
    }
  }

  @Property(tries = 60, seed = "20260102", shrinking = ShrinkingMode.OFF)
  void aDeleteRemovesWhatTheSameQueryReturns(@ForAll long seed, @ForAll boolean autoCommit)
      throws Exception {
    Random random = new Random(seed);
    try (RandomLogs logs = new RandomLogs(random, RandomLogs.Size.SMALL);
        Connection driver = Sql.connect(logs.directory)) {
      driver.setAutoCommit(autoCommit);
      String all = "select l:name, t:name, [e:n]";
      for (int round = 0; round < 3; round++) {
        int depth = (1 + random.nextInt(8)) / 3 % 3;
        String clauses =
            " where "
                + RandomCondition.of(random, 1).pql()
                + RandomCondition.oneOf(
                    random,
                    List.of(
                        "",
                        " limit t:2, e:1",
                        " order by t:total desc, e:name limit t:2 offset e:1"));
        List<Map<String, Object>> doomed =
            Node.at(depth, Node.read(driver, all + clauses)).stream().map(Node::values).toList();
        List<Node> expected = without(doomed, Node.read(driver, all));
        assertThat(
                Sql.update(
                    driver, "delete " + List.of("log", "trace", "event").get(depth) + clauses))
            .isEqualTo(doomed.size());
        assertThat(Node.read(driver, all)).as(clauses).isEqualTo(expected);
      }
      List<Node> seen = Node.read(driver, all);
      driver.setAutoCommit(true);
      assertThat(Node.read(driver, all)).isEqualTo(seen);
    }
  }

  private static List<Node> without(List<Map<String, Object>> doomed, List<Node> nodes) {
    return nodes.stream()
        .filter(node -> !doomed.contains(node.values()))
        .map(node -> new Node(1, node.values(), without(doomed, node.children())))
        .toList();
  }

  private static void keep(RandomLogs logs, RandomCondition where) throws SQLException {
    logs.update(
        "DROP TABLE IF EXISTS B; CREATE TABLE B AS SELECT DISTINCT l.id l, t.id t, e.id e FROM "
            + where.bindings()
            + " WHERE "
            + where.sql());
    for (String table : List.of("L", "T", "E")) {
      logs.update(
          "DROP TABLE IF EXISTS K$; CREATE TABLE K$ AS SELECT * FROM $ WHERE id IN (SELECT B.$ FROM B)"
              .replace("$", table));
    }
  }

  private static Question question(Random random) {
    return QUESTIONS
        .get(random.nextInt(QUESTIONS.size()))
        .with("$fn", RandomCondition.oneOf(random, List.of("min", "max", "sum", "avg", "count")))
        .with("$key", RandomCondition.oneOf(random, List.of("name", "resource", "total")))
        .with("$way", random.nextBoolean() ? "asc" : "desc")
        .with("$limit", String.valueOf(1 + random.nextInt(3)))
        .with("$skip", String.valueOf(random.nextInt(2)));
  }
}
