package io.pql.conformance;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Steps whose rows do not fit a small heap. The expected values follow from the series by
 * arithmetic.
 */
class SqlSpillTest {
  private static final String ROWS =
      "(SELECT n, n * 7919 % 600000 AS k FROM GENERATE_SERIES(1::bigint, 1200000) g(n))";

  // Each of the 600,000 keys occurs twice, 600,000 rows apart. A # stands for the rows.
  private static final Map<String, String> ANSWERS =
      Map.ofEntries(
          entry("SELECT k || ' ' || n FROM # a ORDER BY k DESC, n OFFSET 1199999", "0 1200000"),
          entry(
              "SELECT COUNT(*) FROM (SELECT MAX(n) - MIN(n) AS d FROM # a GROUP BY 'k' || k) x"
                  + " WHERE d = 600000",
              "600000"),
          entry("SELECT SUM(ABS(a.n - b.n)) FROM # a JOIN # b ON a.k = b.k", "720000000000"),
          entry(
              "SELECT SUM(d) FROM (SELECT n - LAG(n) OVER (PARTITION BY k ORDER BY n) AS d FROM #"
                  + " a) x",
              "360000000000"),
          // So wide that a batch of each run would not fit.
          entry(
              "SELECT LEFT(s, 6) FROM (SELECT RPAD(n::text, 1500, '.') AS s FROM GENERATE_SERIES(1,"
                  + " 200000) g(n) ORDER BY s OFFSET 199999) x",
              "99999."),
          // No key cuts these into parts.
          entry("SELECT MEDIAN(n) + MODE(k + 1) FROM # a", "600001.5"),
          entry("SELECT SUM(DISTINCT n) FROM # a", "720000600000"),
          entry(
              "SELECT SUM(s) FROM (SELECT COUNT(*) OVER (ORDER BY k RANGE 1 PRECEDING) AS s FROM #"
                  + " a) x",
              "4799996"),
          entry("SELECT COUNT(b.n) FROM (VALUES (1), (10)) a(k) LEFT JOIN # b ON b.k < a.k", "22"),
          entry(
              "SELECT SUM(b.k) FROM (VALUES (0)) a(j) LEFT JOIN # b ON a.j = b.n / 2000000 AND b.k"
                  + " <= a.j + 3",
              "12"),
          entry(
              "SELECT SUM((SELECT MAX(n) FROM # b WHERE b.k = a.k)) FROM (VALUES (0), (7919)) a(k)",
              "1800001"),
          entry(
              "SELECT SUM(v) FROM (VALUES (0), (3000), (1200000000)) a(v) WHERE (v IN (SELECT n *"
                  + " 1000 FROM # b)) IS TRUE OR v = 1",
              "1200003000"));

  @TempDir Path cache;

  @Test
  void spillsToTheCacheDirectoryAndLeavesNothingThere() throws Exception {
    assertThat(ChildJvm.with("-Xmx64m", SqlSpillTest.class, cache).lines())
        .containsExactlyInAnyOrderElementsOf(ANSWERS.values());
    assertThat(Fixtures.names(cache)).isEmpty();
  }

  @Test
  void failsWithoutOne() throws Exception {
    // G1 does not move large arrays, so by chance it can find no room in a heap that is half empty.
    List<String> options = List.of("-Xmx64m", "-XX:+UseSerialGC");
    assertThat(ChildJvm.with(options, SqlSpillTest.class, "none").lines())
        .hasSameSizeAs(ANSWERS.keySet())
        .containsOnly("54000");
  }

  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.TINY, "cacheDir=" + arguments[0])) {
      for (String sql : ANSWERS.keySet()) {
        try {
          Sql.lines(connection, sql.replace("#", ROWS)).forEach(System.out::println);
        } catch (SQLException e) {
          System.out.println(
              e.getCause() instanceof VirtualMachineError error ? error : e.getSQLState());
        }
      }
    }
  }
}
