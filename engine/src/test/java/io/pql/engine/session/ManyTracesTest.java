package io.pql.engine.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pql.engine.TestLogs;
import io.pql.engine.result.RowShape;
import io.pql.engine.store.NamedLog;
import io.pql.engine.store.Split;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The short cuts for neighbouring traces, across batches and splits, against plain arithmetic. */
class ManyTracesTest {
  /** Its events count up in n from {@code first}. */
  private record Trace(String name, String letters, long first) {
    LongStream numbers() {
      return LongStream.range(first, first + letters.length());
    }

    Double sum() {
      return letters.isEmpty() ? null : (double) numbers().sum();
    }
  }

  private static final List<Trace> TRACES = new ArrayList<>();
  private static Session session;

  @BeforeAll
  static void makeLog() throws IOException {
    List<String> letters = new ArrayList<>(TestLogs.randomTraces(20_000));
    letters.set(7000, "ab".repeat(1500));
    StringBuilder xml = new StringBuilder("<log>");
    long n = 0;
    for (String each : letters) {
      TRACES.add(new Trace("t" + TRACES.size(), each, n));
      xml.append("<trace><string key='concept:name' value='t" + (TRACES.size() - 1) + "'/>");
      for (char letter : each.toCharArray()) {
        xml.append("<event><string key='concept:name' value='" + letter + "'/>")
            .append("<int key='n' value='" + n++ + "'/></event>");
      }
      xml.append("</trace>");
    }
    NamedLog log = TestLogs.read("log", (xml + "</log>").getBytes(UTF_8));
    session = TestLogs.session(new MemoryStorage(List.of(log)), RowShape.FLAT);
  }

  private static List<Object> firstColumn(String query) {
    return TestLogs.rows(TestLogs.query(session, query), Split.WHOLE).stream()
        .map(row -> row.get(0))
        .toList();
  }

  @Test
  void sumsOfEachTrace() {
    assertThat(firstColumn("select sum([^e:n]) group by t:name"))
        .isEqualTo(TRACES.stream().map(Trace::sum).toList());
  }

  @Test
  void theLeastAndGreatestSums() {
    List<Double> sums =
        TRACES.stream().filter(trace -> !trace.letters.isEmpty()).map(Trace::sum).toList();
    String query = "select sum([^e:n]) where [^e:n] >= 0 group by t:name order by sum([^e:n]) ";
    assertThat(firstColumn(query + "limit t:9"))
        .isEqualTo(sums.stream().sorted().limit(9).toList());
    assertThat(firstColumn(query + "desc limit t:9"))
        .isEqualTo(sums.stream().sorted(Comparator.reverseOrder()).limit(9).toList());
  }

  @Test
  void attributesOfSomeTraces() {
    assertThat(firstColumn("select t:name where ^e:name = 'c'"))
        .isEqualTo(
            TRACES.stream().filter(trace -> trace.letters.contains("c")).map(Trace::name).toList());
  }
}
