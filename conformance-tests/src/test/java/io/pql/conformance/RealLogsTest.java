package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real logs give the facts that an independent reader found in them, within a heap of 256 MB. */
class RealLogsTest {
  @Test
  void everyLogGivesItsFacts() throws Exception {
    Path folder = Fixtures.thirdParty("pql.logs");
    List<String[]> facts =
        Files.readAllLines(folder.resolve("facts.tsv")).stream()
            .skip(1)
            .map(line -> line.split("\t"))
            .toList();
    List<String> expected =
        facts.stream()
            .map(fact -> fact[0] + " " + String.join(" ", List.of(fact).subList(2, 9)))
            .toList();
    assertThat(expected).isNotEmpty();
    assertThat(ChildJvm.small(RealLogsTest.class, folder, "none").lines())
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(ChildJvm.small(RealLogsTest.class, folder, Fixtures.scratch()).lines())
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void deletesTheFinesSentForCollection(@TempDir Path directory) throws Exception {
    Files.write(
        directory.resolve("road.xes.gz"),
        Files.readAllBytes(Fixtures.thirdParty("pql.logs").resolve(Fixtures.ROAD_TRAFFIC)));
    assertThat(
            ChildJvm.small(
                    ChildJvm.class,
                    directory,
                    "delete trace where ^e:name = 'Send for Credit Collection'")
                .lines())
        .containsExactly("59013");
    assertThat(ChildJvm.small(ChildJvm.class, directory, "select count(t:name)").lines())
        .containsExactly("91357");
  }

  /** Prints the facts of each log in a folder, given also a cache directory. */
  public static void main(String[] arguments) throws Exception {
    for (Path log : Fixtures.logsIn(Path.of(arguments[0]))) {
      try (Connection connection = Sql.connect(log, "cacheDir=" + arguments[1]);
          Statement statement = connection.createStatement()) {
        ResultSet rows = statement.executeQuery("select t:name, e:name, e:timestamp");
        Map<String, Integer> counts = new HashMap<>();
        Set<String> names = new HashSet<>();
        TreeSet<String> span = new TreeSet<>();
        while (rows.next()) {
          counts.merge(rows.getString("scope"), 1, Integer::sum);
          names.add(rows.getString("e:name"));
          if (rows.getString("e:timestamp") != null
              && span.add(rows.getString("e:timestamp"))
              && span.size() > 2) {
            span.remove(span.higher(span.first()));
          }
        }
        names.remove(null);
        int variants = Sql.rows(connection, "select count(t:name) group by ^e:name").size() - 1;
        int keys = statement.executeQuery("select e:*").getMetaData().getColumnCount() - 3;
        System.out.println(
            log.getFileName()
                + " "
                + counts.get("trace")
                + " "
                + counts.get("event")
                + " "
                + names.size()
                + " "
                + variants
                + " "
                + span.first()
                + " "
                + span.last()
                + " "
                + keys);
      }
    }
  }
}
