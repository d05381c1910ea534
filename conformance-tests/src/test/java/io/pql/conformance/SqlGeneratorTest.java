package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Random queries give the same rows here and in DuckDB, which has copies of the tables. A longer
 * run takes {@code -Dpql.queries} and {@code -Dpql.seed}.
 */
class SqlGeneratorTest {
  private static final int QUERIES = Integer.getInteger("pql.queries", 1000);
  private static final long SEED = Long.getLong("pql.seed", 0);

  @Test
  void agreesWithDuckDb() throws SQLException {
    assertThat(differences(QUERIES)).isEmpty();
  }

  static List<String> differences(int queries) throws SQLException {
    List<String> differences = new ArrayList<>();
    int compared = 0;
    try (Connection driver = Sql.connect(Fixtures.TINY, "timeZone=UTC");
        Connection peer = RandomSql.copies(driver)) {
      for (long seed = SEED; compared < queries && differences.size() < 20; seed++) {
        String sql = new RandomSql(new Random(seed * 0x9E3779B97F4A7C15L)).statement();
        List<String> expected = answer(peer, sql);
        if (isRefusal(expected)) {
          assertThat(seed - SEED).as("DuckDB runs most queries").isLessThan(2L * queries);
          continue;
        }
        compared++;
        List<String> found = answer(driver, sql);
        if (!found.equals(expected)) {
          differences.add(
              "seed %d: %s%n  found %.300s%n  wanted %.300s%n"
                  .formatted(seed, sql, found, expected));
        }
      }
    }
    return differences;
  }

  private static boolean isRefusal(List<String> answer) {
    return answer.size() == 1 && answer.get(0).startsWith("refused");
  }

  private static List<String> answer(Connection connection, String sql) {
    try (Statement statement = connection.createStatement()) {
      return DuckDb.sortedLines(statement.executeQuery(sql));
    } catch (SQLException e) {
      return List.of("refused: " + e.getMessage());
    }
  }
}
