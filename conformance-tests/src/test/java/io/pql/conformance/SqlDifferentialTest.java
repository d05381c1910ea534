package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/**
 * Generated SQL gives the same rows here and in a database whose tables are built without the
 * driver.
 */
class SqlDifferentialTest {
  private static final List<String> VIEWS =
      List.of(
          "events AS SELECT id event_id, trace trace_id, log log_id, place event_index, name"
              + " \"concept:name\", total \"cost:total\", resource \"org:resource\", qty, moment"
              + " \"time:timestamp\" FROM E",
          "traces AS SELECT t.id trace_id, t.log log_id, t.name \"concept:name\", t.total"
              + " \"cost:total\", channel, COUNT(e.id) event_count, MIN(moment) start_time,"
              + " MAX(moment) end_time, DATEDIFF(MILLISECOND, MIN(moment), MAX(moment)) / 1000.0"
              + " duration_seconds FROM T t LEFT JOIN E e ON e.trace = t.id GROUP BY t.id, t.log,"
              + " t.name, t.total, channel",
          "logs AS SELECT id log_id, region, (SELECT COUNT(*) FROM T WHERE log = L.id) trace_count,"
              + " (SELECT COUNT(*) FROM E WHERE log = L.id) event_count FROM L",
          "event_log AS SELECT e.*, t.channel \"case:channel\" FROM events e JOIN T t ON t.id ="
              + " e.trace_id",
          "activities AS SELECT log log_id, name activity, COUNT(*) event_count, COUNT(DISTINCT"
              + " trace) trace_count FROM E WHERE name IS NOT NULL GROUP BY log, name",
          "directly_follows AS SELECT a.log log_id, a.name from_activity, b.name to_activity,"
              + " COUNT(*) frequency, AVG(DATEDIFF(MILLISECOND, a.moment, b.moment) / 1000.0)"
              + " mean_seconds FROM E a JOIN E b ON b.trace = a.trace AND b.place = a.place + 1"
              + " WHERE a.name IS NOT NULL AND b.name IS NOT NULL GROUP BY a.log, a.name, b.name",
          "variants AS SELECT log log_id, n event_count, COUNT(*) trace_count FROM (SELECT t.log,"
              + " COUNT(e.id) n, LISTAGG(COALESCE(e.name, '-'), ',') WITHIN GROUP (ORDER BY e.id) s"
              + " FROM T t LEFT JOIN E e ON e.trace = t.id GROUP BY t.id, t.log) GROUP BY log, n,"
              + " s");

  private static final List<String> TEMPLATES =
      List.of(
          "SELECT event_id, $key, $number AS n FROM events e WHERE $test ORDER BY event_id",
          "SELECT $key AS k, COUNT(*) FROM events e WHERE $test GROUP BY k ORDER BY 1",
          "SELECT $key AS k, $aggregate AS v, COUNT(DISTINCT qty) FROM events e WHERE $test GROUP"
              + " BY k HAVING COUNT(*) > 1 ORDER BY 1 DESC",
          "SELECT COUNT(*), $aggregate, MAX(\"time:timestamp\") FROM events e WHERE $test",
          "SELECT event_id, CASE WHEN $test THEN 'yes' WHEN $test THEN 'no' END FROM events e ORDER"
              + " BY $number DESC, event_id LIMIT 5 OFFSET 1",
          "SELECT t.trace_id, e.event_id, t.channel FROM traces t LEFT JOIN events e ON e.trace_id"
              + " = t.trace_id AND $test ORDER BY 1, 2",
          "SELECT l.region, $aggregate FROM logs l JOIN events e ON e.log_id = l.log_id WHERE $test"
              + " GROUP BY l.region ORDER BY 1",
          "SELECT event_id, LAG($key) OVER (PARTITION BY trace_id ORDER BY event_index),"
              + " SUM($number) OVER (PARTITION BY log_id ORDER BY event_id), RANK() OVER (ORDER BY"
              + " $number) FROM events e WHERE $test ORDER BY 1",
          "SELECT trace_id FROM traces t WHERE NOT EXISTS (SELECT 1 FROM events e WHERE e.trace_id"
              + " = t.trace_id AND $test) ORDER BY 1",
          "SELECT trace_id, event_count, start_time, end_time, duration_seconds FROM traces WHERE"
              + " trace_id IN (SELECT trace_id FROM events e WHERE $test) OR event_count = 0 ORDER"
              + " BY 1",
          "SELECT DISTINCT \"case:channel\", $key FROM event_log e WHERE $test ORDER BY 1, 2 FETCH"
              + " FIRST 4 ROWS ONLY",
          "SELECT trace_id, (SELECT COUNT(*) FROM events e WHERE e.trace_id = t.trace_id AND $test)"
              + " FROM traces t ORDER BY 1",
          "SELECT event_id, NTILE(3) OVER w, PERCENT_RANK() OVER (PARTITION BY log_id ORDER BY"
              + " $number), CUME_DIST() OVER (ORDER BY $key), LEAD(e.\"cost:total\", 1, 0) OVER w"
              + " FROM events e WHERE $test WINDOW w AS (PARTITION BY log_id ORDER BY event_id)"
              + " ORDER BY 1",
          "SELECT t.trace_id, (SELECT LISTAGG(\"concept:name\", ',') WITHIN GROUP (ORDER BY"
              + " event_index DESC) FROM events e WHERE e.trace_id = t.trace_id AND"
              + " \"concept:name\" IS NOT NULL) FROM traces t ORDER BY 1",
          "SELECT e.event_id, l.region, CAST(e.\"cost:total\" * 1.1 AS INTEGER) FROM events e, logs"
              + " l, traces t WHERE e.trace_id = t.trace_id AND t.log_id = l.log_id AND $test ORDER"
              + " BY 1",
          "SELECT activity, SUM(event_count) AS event_count FROM activities GROUP BY activity ORDER"
              + " BY SUM(event_count) DESC, activity",
          "SELECT qty FROM events e WHERE $test UNION SELECT event_count FROM logs ORDER BY 1",
          "SELECT log_id, activity, event_count, trace_count FROM activities ORDER BY 1, 2",
          "SELECT log_id, from_activity, to_activity, frequency, mean_seconds FROM directly_follows"
              + " ORDER BY 1, 2, 3",
          "SELECT log_id, event_count, trace_count FROM variants ORDER BY 1, 2, 3");

  @Property(tries = 25, seed = "20260103", shrinking = ShrinkingMode.OFF)
  void agreesWithH2(@ForAll long seed) throws Exception {
    compare(new Random(seed), RandomLogs.Size.SMALL);
  }

  @Property(tries = 2, seed = "20260106", shrinking = ShrinkingMode.OFF)
  void agreesWithDuckDbAcrossVectorsBlocksAndFiles(@ForAll long seed) throws Exception {
    compare(new Random(seed), RandomLogs.Size.LARGE);
  }

  private static void compare(Random random, RandomLogs.Size size) throws Exception {
    try (RandomLogs logs = new RandomLogs(random, size);
        Connection driver = Sql.connect(logs.directory, "timeZone=UTC")) {
      for (String view : VIEWS) {
        logs.update("CREATE TABLE " + view);
      }
      for (String template : TEMPLATES) {
        String sql =
            Pattern.compile("\\$(\\w+)")
                .matcher(template)
                .replaceAll(hole -> fill(hole.group(1), random));
        assertThat(RandomLogs.normalized(Sql.rows(driver, sql)))
            .as("%s in %s", sql, logs.directory)
            .isEqualTo(logs.expected(sql));
      }
    }
  }

  private static String fill(String hole, Random random) {
    return switch (hole) {
      case "key" ->
          RandomCondition.oneOf(
              random,
              List.of(
                  "e.\"concept:name\"",
                  "e.\"org:resource\"",
                  "e.qty",
                  "e.\"time:timestamp\"",
                  "UPPER(e.\"org:resource\")"));
      case "number" ->
          RandomCondition.oneOf(
              random,
              List.of(
                  "e.qty",
                  "e.\"cost:total\"",
                  "e.trace_id",
                  "e.log_id",
                  "e.event_id",
                  "e.event_index",
                  "e.qty * 2 - e.\"cost:total\""));
      case "aggregate" ->
          RandomCondition.oneOf(random, List.of("SUM", "MIN", "MAX", "AVG", "COUNT"))
              + "("
              + fill("number", random)
              + ")";
      default -> test(random, 2);
    };
  }

  private static String test(Random random, int depth) {
    String operator =
        RandomCondition.oneOf(random, List.of(" = ", " != ", " < ", " <= ", " > ", " >= "));
    return switch (random.nextInt(depth == 0 ? 7 : 11)) {
      case 0 ->
          fill("number", random)
              + operator
              + RandomCondition.oneOf(random, List.of("1", "2", "2.5", "-1"));
      case 1 -> random.nextInt(4) + operator + fill("number", random);
      case 2 ->
          "e.\"concept:name\""
              + operator
              + "'"
              + RandomCondition.oneOf(random, RandomLogs.ACTIVITIES)
              + "'";
      case 3 ->
          RandomCondition.oneOf(
              random,
              List.of(
                  "e.\"org:resource\" IN ('Ann', 'Bob')",
                  "e.qty NOT IN (0, 2)",
                  "e.\"concept:name\" LIKE 'a%'",
                  "e.trace_id IN (1, 3)"));
      case 4 -> fill("key", random) + (random.nextBoolean() ? " IS NULL" : " IS NOT NULL");
      case 5 -> fill("number", random) + " BETWEEN 1 AND " + random.nextInt(5);
      case 6 -> "e.\"time:timestamp\"" + operator + "'2021-03-27 22:00:01'";
      case 7 -> "NOT (" + test(random, depth - 1) + ")";
      default ->
          "("
              + test(random, depth - 1)
              + (random.nextInt(3) == 0 ? " OR " : " AND ")
              + test(random, depth - 1)
              + ")";
    };
  }
}
