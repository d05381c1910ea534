package io.pql.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pql.engine.Execution;
import io.pql.engine.language.Languages;
import io.pql.engine.language.spi.Embedded;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.result.Result;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A language that the driver has never heard of works through it. */
class LanguageSeamTest {
  /** {@code HOW MANY traces} gives one row, with the number of components at a scope. */
  private static final class HowMany implements QueryLanguage {
    private static final String OPENING = "HOW MANY ";

    @Override
    public String name() {
      return "toy";
    }

    @Override
    public boolean claims(String text) {
      return text.startsWith(OPENING);
    }

    @Override
    public Embedded parseEmbedded(
        String text, int open, Embedded.Place place, List<QueryLanguage> languages) {
      return text.startsWith(OPENING, open + 1)
          ? Embedded.parse(this, text, open, text.indexOf(')', open), languages)
          : null;
    }

    @Override
    public ParsedStatement parse(String text, List<QueryLanguage> languages) {
      Scope scope = Scope.named(text.replace(OPENING, "").strip().replaceFirst("s$", ""));
      if (scope == null) {
        throw StatementException.syntax(new Position(1, OPENING.length() + 1), "that is no scope");
      }
      return new ParsedStatement.Reading() {
        @Override
        public int parameterCount() {
          return 0;
        }

        @Override
        public Result plan(Environment environment, Execution execution) {
          return new ListResult("n:BIGINT").add((long) environment.allLogs().size(scope));
        }
      };
    }
  }

  private static Connection connect(String properties) throws SQLException {
    return new PqlConnection(
        new Settings(
            "jdbc:pql:../examples/logs?" + properties,
            null,
            Languages.BUILT_IN.with(new HowMany())));
  }

  private static long ask(Connection connection, String text) throws SQLException {
    ResultSet rows = connection.createStatement().executeQuery(text);
    assertThat(rows.next()).isTrue();
    return rows.getLong("n");
  }

  @Test
  void isDetectedChosenAndUsedAsATable() throws SQLException {
    try (Connection detecting = connect("");
        Connection chosen = connect("language=toy")) {
      assertThat(ask(detecting, "HOW MANY traces")).isEqualTo(36);
      assertThat(ask(detecting, "SELECT n + 1 AS n FROM (HOW MANY logs) q")).isEqualTo(2);
      assertThat(ask(chosen, "traces")).isEqualTo(36);
      assertThatThrownBy(() -> ask(detecting, "HOW MANY cats"))
          .isInstanceOf(SQLSyntaxErrorException.class)
          .hasMessageStartingWith("line 1, column 10: that is no scope");
    }
  }
}
