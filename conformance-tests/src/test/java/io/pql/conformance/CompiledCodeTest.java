package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Answers must not depend on what the JIT compiler has seen before. */
class CompiledCodeTest {
  private static final int TRACES = 20_000;

  @TempDir Path directory;

  /** See JDK-8376400 in {@code Kinds}. -Xbatch makes the moments of compilation repeatable. */
  @Test
  void theFirstNumberAfterManyTextsIsNotNull() throws Exception {
    Xes.write(
        directory.resolve("a.xes"),
        TRACES,
        i -> Xes.trace("t" + i, Xes.attribute("float", "cost:total", i % 2 == 0 ? 1.5 : null)));
    assertThat(ChildJvm.with("-Xbatch", CompiledCodeTest.class, directory).lines())
        .containsExactly("10000 values", "10000 values", "10000 values");
  }

  /** Counts the values in each result. The filter meets nulls, and the cursor none. */
  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = Sql.flat(Path.of(arguments[0]));
        Statement statement = connection.createStatement()) {
      for (String item : List.of("t:name", "t:name", "t:total")) {
        int values = 0;
        ResultSet rows = statement.executeQuery("select " + item + " where t:total is not null");
        while (rows.next()) {
          values += rows.getObject(1) == null ? 0 : 1;
        }
        System.out.println(values + " values");
      }
    }
  }
}
