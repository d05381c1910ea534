package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** DuckDB reads back what the command line writes. */
class ParquetTest {
  @TempDir Path directory;

  private List<String> readBack(String question, Object... arguments) throws Exception {
    Path file = directory.resolve("result.parquet");
    ChildJvm.small(
            io.pql.cli.Main.class,
            Stream.concat(
                    Stream.of(Fixtures.TINY, "-ptimeZone=UTC", "-o", file), Stream.of(arguments))
                .toArray())
        .lines();
    try (Connection duckDb = DuckDb.connect()) {
      return Sql.lines(duckDb, question.replace("FILE", "'" + file + "'"));
    }
  }

  @Test
  void withoutAStatementItIsTheEventLog() throws Exception {
    String columns =
        "event_id, \"case:concept:name\", \"concept:name\", \"cost:total\", urgent, note";
    assertThat(readBack("SELECT " + columns + " FROM FILE"))
        .hasSize(33)
        .isEqualTo(Sql.lines(Fixtures.TINY, "SELECT " + columns + " FROM event_log"));
  }

  @Test
  void everyTypeKeepsItsValue() throws Exception {
    assertThat(
            readBack(
                "SELECT typeof(COLUMNS(*)), COLUMNS(* EXCLUDE (h))::VARCHAR, epoch_ms(h) FROM FILE",
                "SELECT 1 AS a, -2.50 AS b, 1.0 / 3 AS c, 'ż😀' AS d, TRUE AS e, DATE '1969-02-03'"
                    + " AS f, TIME '10:11:12.5' AS g, TIMESTAMP '1970-01-01 00:00:01.234' AS h"))
        .singleElement()
        .asString()
        .matches(
            "INTEGER.DECIMAL\\(38,2\\).DECIMAL\\(38,\\d+\\).VARCHAR.BOOLEAN.DATE.TIME.TIMESTAMP"
                + " WITH TIME ZONE.1.-2\\.50.0\\.3{20}0*.ż😀.true.1969-02-03.10:11:12\\.5.1234");
  }

  @Test
  void rowsCrossGroupsAndMayBeNone() throws Exception {
    assertThat(
            readBack(
                "SELECT count(*), sum(n), count(odd), count_if(third), max(s) FROM FILE",
                "SELECT n, NULLIF(n % 2, 0) AS odd, n % 3 = 0 AS third, 'x' || n AS s FROM"
                    + " GENERATE_SERIES(1, 300000) AS t(n)"))
        .containsExactly("300000|45000150000|150000|100000|x99999");
    assertThat(Files.size(directory.resolve("result.parquet"))).isLessThan(2_000_000);
    assertThat(readBack("SELECT count(event_id) FROM FILE", "SELECT * FROM events WHERE FALSE"))
        .containsExactly("0");
  }
}
