package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deckfour.xes.model.XAttributable;
import org.deckfour.xes.model.XAttribute;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XTrace;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Every top-level attribute has the value that OpenXES reads. */
class OpenXesAgreementTest {
  /** Where the two readers differ, by file and key. */
  private static final Map<String, String> DIFFERENCES =
      Map.of(
          "bupar_example_log_3.xes org:resource",
              "the boolean NA is null here, and false for OpenXES",
          "pm4py_roadtraffic50traces.xes time:timestamp",
              "a time without an offset is UTC here, and in the JVM's zone for OpenXES");

  @TestFactory
  Stream<DynamicTest> inventedLogs() throws IOException {
    return Stream.concat(tests(Fixtures.TINY), tests(Fixtures.EXAMPLE));
  }

  @TestFactory
  Stream<DynamicTest> realLogs() throws IOException {
    return tests(Fixtures.thirdParty("pql.logs"));
  }

  private static Stream<DynamicTest> tests(Path folder) throws IOException {
    return Fixtures.logsIn(folder).stream()
        .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> compare(file)));
  }

  private static void compare(Path file) throws SQLException {
    List<XAttributable> components = OpenXes.components(OpenXes.read(file));
    Set<String> columns = new LinkedHashSet<>();
    components.forEach(
        component ->
            component
                .getAttributes()
                .keySet()
                .forEach(key -> columns.add(scopeOf(component) + ":" + key)));
    List<String> labels = List.copyOf(columns);
    try (Connection connection = Sql.connect(file, "emptyScopes=keep");
        Statement statement = connection.createStatement()) {
      assertThat(statement.executeQuery("limit l:0").getMetaData().getColumnCount())
          .as("columns")
          .isEqualTo(3 + labels.size());
      ResultSet rows =
          statement.executeQuery(
              labels.stream().collect(Collectors.joining("], [", "select [", "]")));
      for (XAttributable component : components) {
        assertThat(rows.next()).isTrue();
        String scope = scopeOf(component) + ":";
        for (int i = 0; i < labels.size(); i++) {
          String key =
              labels.get(i).startsWith(scope) ? labels.get(i).substring(scope.length()) : null;
          XAttribute theirs = key == null ? null : component.getAttributes().get(key);
          Object ours = rows.getObject(4 + i);
          if (!agree(theirs, ours) && !DIFFERENCES.containsKey(file.getFileName() + " " + key)) {
            throw new AssertionError(
                "row "
                    + rows.getRow()
                    + ", "
                    + labels.get(i)
                    + ": "
                    + ours
                    + ", but OpenXES has "
                    + theirs);
          }
        }
      }
      assertThat(rows.next()).isFalse();
    }
  }

  private static String scopeOf(XAttributable component) {
    return component instanceof XEvent ? "event" : component instanceof XTrace ? "trace" : "log";
  }

  /** A key with several types is a DOUBLE or VARCHAR column here, so numbers compare by value. */
  private static boolean agree(XAttribute attribute, Object ours) {
    Object theirs = attribute == null ? null : OpenXes.valueOf(attribute);
    if (theirs instanceof Number number && ours != null) {
      return number.doubleValue()
          == (ours instanceof Number value
              ? value.doubleValue()
              : Double.parseDouble((String) ours));
    }
    return Objects.equals(theirs, ours instanceof Timestamp time ? time.toInstant() : ours);
  }
}
