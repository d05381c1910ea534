package io.pql.conformance;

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

  // Each of the 600,000 keys occurs twice, 600,000 rows apart.
  private static final Map<String, String> ANSWERS =
      Map.of(
          "SELECT k || ' ' || n FROM " + ROWS + " a ORDER BY k DESC, n OFFSET 1199999", "0 1200000",
          "SELECT COUNT(*) FROM (SELECT MAX(n) - MIN(n) AS d FROM "
                  + ROWS
                  + " a GROUP BY 'k' || k) x WHERE d = 600000",
              "600000",
          "SELECT SUM(ABS(a.n - b.n)) FROM " + ROWS + " a JOIN " + ROWS + " b ON a.k = b.k",
              "720000000000",
          "SELECT SUM(d) FROM (SELECT n - LAG(n) OVER (PARTITION BY k ORDER BY n) AS d FROM "
                  + ROWS
                  + " a) x",
              "360000000000");

  @TempDir Path cache;

  private List<String> run(Object cacheDir) throws Exception {
    return ChildJvm.with("-Xmx64m", SqlSpillTest.class, cacheDir).lines();
  }

  @Test
  void spillsToTheCacheDirectoryAndLeavesNothingThere() throws Exception {
    assertThat(run(cache)).containsExactlyInAnyOrderElementsOf(ANSWERS.values());
    assertThat(Fixtures.names(cache)).isEmpty();
  }

  @Test
  void failsWithoutOne() throws Exception {
    assertThat(run("none")).hasSameSizeAs(ANSWERS.keySet()).containsOnly("54000");
  }

  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.TINY, "cacheDir=" + arguments[0])) {
      for (String sql : ANSWERS.keySet()) {
        try {
          Sql.lines(connection, sql).forEach(System.out::println);
        } catch (SQLException e) {
          System.out.println(
              e.getCause() instanceof VirtualMachineError error ? error : e.getSQLState());
        }
      }
    }
  }
}
