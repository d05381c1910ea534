package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Long frames, large groups and joins give DuckDB's rows, on the heap and with a budget so small
 * that they run on disk.
 */
class SqlLargeStepsTest {
  /** {@code v} and {@code s} have repeats and nulls, and {@code g} is mostly 0. */
  private static final String ROWS =
      """
      WITH t AS (
        SELECT n, n * 7919 % 3001 AS u, n / 7 AS peer, CASE WHEN n % 11 = 0 THEN n % 5 ELSE 0 END AS g,
          NULLIF(n * n % 211, 4) AS v, CASE WHEN n % 400 > 150 THEN 's' || n * 31 % 97 END AS s
        FROM GENERATE_SERIES(1::bigint, 3000) series(n))
      """;

  private static final List<String> AGGREGATES =
      List.of(
          "SUM(v)",
          "COUNT(*) FILTER (WHERE u < 40)",
          "SUM(DISTINCT v)",
          "AVG(DISTINCT u) FILTER (WHERE v > 100)",
          "COUNT(DISTINCT s)",
          "VAR_POP(DISTINCT v)",
          "MEDIAN(v)",
          "MEDIAN(u) FILTER (WHERE s IS NULL)",
          "MAX_BY(s, u)",
          "FIRST(v ORDER BY u)",
          "LAST(s ORDER BY u DESC)",
          "ANY_VALUE(s ORDER BY u)");

  /** These need the rows of a frame in one order. */
  private static final List<String> SEQUENCES =
      List.of(
          "FIRST(s)",
          "LAST(v)",
          "STRING_AGG(s, '-') FILTER (WHERE u < 30)",
          "NTH_VALUE(s, 70 IGNORE NULLS)",
          "LAST_VALUE(s IGNORE NULLS)");

  private static final List<String> ROW_FRAMES =
      List.of(
          "ORDER BY n ROWS BETWEEN 700 PRECEDING AND 90 FOLLOWING",
          "PARTITION BY g ORDER BY u DESC ROWS BETWEEN 80 PRECEDING AND 70 FOLLOWING EXCLUDE"
              + " CURRENT ROW",
          "ORDER BY n ROWS BETWEEN 5 FOLLOWING AND UNBOUNDED FOLLOWING",
          "PARTITION BY g ORDER BY n");

  private static final List<String> PEER_FRAMES =
      List.of(
          "ORDER BY peer RANGE BETWEEN 14 PRECEDING AND 3 FOLLOWING EXCLUDE TIES",
          "PARTITION BY g ORDER BY v RANGE BETWEEN 8 PRECEDING AND 2 FOLLOWING EXCLUDE" + " GROUP",
          "");

  private static final List<String> OTHERS =
      List.of(
          """
          SELECT n, ROW_NUMBER() OVER w, NTILE(7) OVER w, LAG(s) OVER w, LEAD(s, 300, 'x') OVER w,
            LAG(s, 2 IGNORE NULLS) OVER w, RANK() OVER (ORDER BY v), CUME_DIST() OVER (ORDER BY s)
          FROM t WINDOW w AS (PARTITION BY g ORDER BY u)
          """,
          "SELECT u % 1500, MEDIAN(v), COUNT(DISTINCT s), FIRST(s ORDER BY n DESC) FROM t GROUP BY"
              + " 1",
          """
          SELECT g, MEDIAN(u), SUM(DISTINCT v), MODE(n / 100 % 29 + n / 2950), PERCENTILE_DISC(0.3) WITHIN GROUP (ORDER BY s DESC),
            STRING_AGG(DISTINCT s, ',' ORDER BY s), STRING_AGG(s, ',' ORDER BY v, n) FILTER (WHERE u < 900)
          FROM t WHERE g = 0 GROUP BY g
          """,
          "SELECT MEDIAN(DISTINCT v), COUNT(DISTINCT u), MEDIAN(v) FILTER (WHERE n < 0) FROM t",
          "SELECT a.n, b.n, b.s FROM t a LEFT JOIN t b ON b.u < a.v - 200 WHERE a.n < 300",
          "SELECT a.n, b.s FROM t a LEFT JOIN t b ON a.g = b.g AND b.u + 5 < a.v / 20 WHERE a.n % 9"
              + " = 0",
          "SELECT a.n, b.n FROM t a FULL JOIN t b ON a.v = b.u AND a.s IS NOT DISTINCT FROM b.s",
          "SELECT n FROM t a WHERE NOT EXISTS (SELECT 1 FROM t b WHERE b.s = a.s AND b.v > a.v)",
          "SELECT n, (SELECT MAX(u) FROM t b WHERE b.s = a.s AND b.g = a.g AND b.n < a.n) FROM t a"
              + " WHERE n % 4 = 0",
          // These open a step again, after its end or before.
          "SELECT a.n, m FROM t a LEFT JOIN (SELECT u, MEDIAN(v) AS m FROM t GROUP BY u) b ON b.u ="
              + " a.n",
          "SELECT x, (SELECT COUNT(*) FROM (SELECT DISTINCT u + x FROM t) d) FROM (VALUES (1), (2))"
              + " v(x)",
          """
          SELECT x FROM (VALUES (1), (2), (3000)) v(x) WHERE EXISTS (
            SELECT 1 FROM (SELECT RANK() OVER (PARTITION BY g ORDER BY u) AS r FROM t WHERE n >= x) w WHERE r = x)
          """,
          "SELECT n, v * 20 IN (SELECT NULLIF(u, 1) FROM t b), v * 20 IN (SELECT u FROM t b) FROM"
              + " t");

  private static List<String> expected;

  private static List<String> statements() {
    List<String> all = new ArrayList<>(OTHERS);
    ROW_FRAMES.forEach(frame -> all.add(over(SEQUENCES, frame)));
    ROW_FRAMES.forEach(frame -> all.add(over(AGGREGATES, frame)));
    PEER_FRAMES.forEach(frame -> all.add(over(AGGREGATES, frame)));
    return all;
  }

  private static String over(List<String> calls, String window) {
    return calls.stream()
        .map(call -> call + " OVER (" + window + ")")
        .collect(Collectors.joining(", ", "SELECT n, ", " FROM t"));
  }

  /** For each statement, its text and a hash of its rows. */
  private static List<String> answers(Connection connection) throws SQLException {
    List<String> answers = new ArrayList<>();
    try (connection;
        Statement statement = connection.createStatement()) {
      for (String sql : statements()) {
        List<String> rows = DuckDb.sortedLines(statement.executeQuery(ROWS + sql));
        assertThat(rows).as(sql).isNotEmpty();
        answers.add(sql.replace('\n', ' ') + ": " + rows.hashCode());
      }
    }
    return answers;
  }

  private static Connection driver() throws SQLException {
    return Sql.connect(Fixtures.TINY, "timeZone=UTC");
  }

  @BeforeAll
  static void askDuckDb() throws SQLException {
    expected = answers(DuckDb.connect());
  }

  @Test
  void onTheHeap() throws SQLException {
    assertThat(answers(driver())).containsExactlyElementsOf(expected);
  }

  /** With one byte every step spills at once, and with the other budget after some batches. */
  @ParameterizedTest
  @ValueSource(ints = {1, 100_000})
  void onDisk(int budget) throws Exception {
    int generated = budget == 1 ? Integer.getInteger("pql.queries", 100) : 0;
    assertThat(ChildJvm.with("-Dpql.heapBudget=" + budget, getClass(), generated).lines())
        .containsExactlyElementsOf(expected);
  }

  /** DuckDB leaves the order open, so the expected values come from the frame's rows. */
  @Test
  void distinctValuesComeWhereTheFrameFirstHasThem() throws SQLException {
    String window =
        " OVER (ORDER BY n ROWS BETWEEN 200 PRECEDING AND 70 FOLLOWING EXCLUDE CURRENT ROW)";
    String calls =
        "STRING_AGG(s, ',')#, STRING_AGG(DISTINCT s, ',')#, LAST(DISTINCT s) FILTER (WHERE s IS NOT"
            + " NULL)#";
    try (Connection driver = driver();
        Statement statement = driver.createStatement()) {
      assertThat(
              Sql.rows(
                  statement.executeQuery(
                      ROWS + "SELECT " + calls.replace("#", window) + " FROM t WHERE n > 100")))
          .hasSize(2900)
          .allSatisfy(
              row -> {
                List<String> firsts =
                    List.of(((String) row.get(0)).split(",")).stream().distinct().toList();
                assertThat(row.subList(1, 3))
                    .containsExactly(String.join(",", firsts), firsts.get(firsts.size() - 1));
              });
    }
  }

  /** Prints the answers, and then any differences in so many generated queries. */
  public static void main(String[] arguments) throws SQLException {
    answers(driver()).forEach(System.out::println);
    SqlGeneratorTest.differences(Integer.parseInt(arguments[0])).forEach(System.out::println);
  }
}
