package io.pql.engine.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.pql.engine.TestLogs;
import io.pql.engine.result.Result;
import io.pql.engine.result.RowShape;
import io.pql.engine.store.Split;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The splits of one plan run side by side, and together give the rows of the whole. */
class SplitTest {
  private static Session session(RowShape shape) throws IOException {
    return TestLogs.session(
        new MemoryStorage(
            List.of(
                TestLogs.of("first", List.of()),
                TestLogs.of("large", TestLogs.randomTraces(9000)),
                TestLogs.of("between", List.of()),
                TestLogs.of("small", TestLogs.randomTraces(900)),
                TestLogs.of("last", List.of()))),
        shape);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select l:name, t:name, upper(e:name), [e:n]",
        "select l:name, t:name where ^e:name = 'a' or l:name = 'between'",
        "select t:name, e:name where l:name != 'small' and e:name > ^e:name order by e:name limit"
            + " e:2",
        "select l:name, t:name, e:name, sum([e:n]) where [e:n] > 20000 group by e:name",
        "MATCH EACH AS a WHERE TYPE 'a' MATCH NONE WHERE TYPE 'b' JOINING a WHERE id > a.id",
        "MATCH GROUPED BY type IN DESCENDING ORDER BY n WHERE n < (MAX n WHERE TYPE 'c')"
      })
  void splitsGiveTheWhole(String text) throws Exception {
    Session session = session(RowShape.FLAT);
    Result result = TestLogs.query(session, text);
    assertThat(result.unit()).isEqualTo(Scope.TRACE);
    List<Split> splits = Split.evenly(session.profile(TestLogs.execution()).data(), 23);
    assertThat(splits).hasSize(23);
    assertThat(
            splits.parallelStream()
                .flatMap(split -> TestLogs.rows(result, split).stream())
                .toList())
        .isNotEmpty()
        .isEqualTo(TestLogs.rows(result, Split.WHOLE));
  }

  @ParameterizedTest
  @CsvSource({
    "TREE, select e:name",
    "FLAT, select t:name order by t:name",
    "FLAT, select count(t:name) group by ^e:name",
    "FLAT, select t:name where t:name > ^t:name",
    "FLAT, SELECT SUM(n) FROM events GROUP BY log_id"
  })
  void rowsThatDependOnEachOtherAreNotSplitButTheirPlanIsShared(RowShape shape, String text)
      throws Exception {
    Result result = TestLogs.query(session(shape), text);
    assertThat(result.unit()).isNotEqualTo(Scope.TRACE);
    assertThat(
            IntStream.range(0, 4)
                .parallel()
                .mapToObj(pass -> TestLogs.rows(result, Split.WHOLE))
                .distinct())
        .containsExactly(TestLogs.rows(result, Split.WHOLE));
  }
}
