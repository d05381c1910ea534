package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Errors say what is wrong, where, and what to do. */
class ErrorMessagesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          select e:amount                       | 8  | write [e:amount]
          select e:qty                          | 8  | write [e:qty]
          select e:nmae                         | 8  | did you mean e:name?
          select t:timestamp                    | 8  | did you mean e:timestamp?
          SELECT e:name                         | 1  | keywords are lower case
          select e:name WHERE true              | 15 | write where instead of WHERE
          DELETE trace                          | 1  | write delete instead of DELETE
          select count(*)                       | 14 | count an attribute
          limit 5                               | 7  | must name a scope
          select t:name, count(^e:name)         | 8  | add group by t:name
          select e:name group by t:name         | 8  | add e:name to group by
          select yaer(e:timestamp)              | 8  | did you mean year?
          select year(e:name)                   | 13 | year() needs a datetime, not a string
          where e:name                          | 7  | where needs a boolean
          where e:name = 'pay                   | 16 | never closed
          where e:name <> 'pay'                 | 14 | write !=
          where (e:total > 1                    | 19 | ends too early; expected ')'
          where e:name matches '('              | 22 | not a valid regular expression
          where e:timestamp > D2021-02-30       | 21 | is not a date
          limit t:1 where true                  | 11 | the clauses go in the order
          limit t:1.5                           | 7  | whole number
          select e:name,                        | 15 | expected an attribute, a value or a function
          select e:c:nope                       | 8  | they have [e:c:activity]
          delete traces                         | 8  | write delete log, delete trace or delete event
          MATCH EACH where TYPE 'a'             | 12 | write WHERE instead of where
          MATCH EACH WHERE org:resource = 'a'   | 21 | backticks
          MATCH EACH WHERE ^id = 1              | 18 | there is none
          MATCH EACH WHERE type IN 'a'          | 23 | needs a list
          MATCH EACH WHERE type = /a/           | 25 | only after =
          MATCH ALL AS item MATCH ALL JOINING itme WHERE id = 1 | 37 | did you mean item?
          MATCH ALL AS a MATCH ALL WHERE id = a.id              | 37 | only after JOINING
          SELECT nope FROM events               | 8  | Column 'nope' not found
          SELECT * FROM (select e:nmae) q       | 23 | did you mean e:name?
          SELECT * FROM (select e:name) q WHERE nope = 1 | 39 | Column 'nope' not found
          SELECT * FROM (delete log) q          | 16 | only reads
          select e:name from events             | 9  | PQL has no from
          insert into events values (1)         | 1  | SQL only reads
          UPDATE events SET qty = 1             | 1  | SQL only reads
          DELETE FROM events                    | 1  | SQL only reads
          """)
  void namesTheCauseAndThePlace(String statement, int column, String hint) throws SQLException {
    try (Connection connection = Sql.flat(Fixtures.TINY)) {
      SQLException failure = Sql.fails("42", () -> Sql.rows(connection, statement));
      assertThat((Throwable) failure).isInstanceOf(SQLSyntaxErrorException.class);
      assertThat(failure.getMessage())
          .startsWith("line 1, column " + column + ": ")
          .contains(hint)
          .endsWith("\n  " + statement + "\n  " + " ".repeat(column - 1) + "^");
      assertThat(Sql.lines(connection, "select l:name limit l:1")).containsExactly("orders");
    }
  }

  @Test
  void countsLinesInAnyStatement() {
    assertThat(
            Sql.fails("42", () -> Sql.lines(Fixtures.TINY, "select e:name\r\nwhere\te:nmae = 1"))
                .getMessage())
        .startsWith("line 2, column 7")
        .endsWith("\n  where e:nmae = 1\n        ^");
  }

  @Test
  void warnsOfWhatIsProbablyAMistake() throws SQLException {
    try (Connection connection = Sql.flat(Fixtures.TINY)) {
      assertThat(Sql.warnings(connection, "select [e:qyt], [e:qyt] + 1"))
          .containsExactly(
              "no log has the event attribute 'qyt', so it is null; the nearest key is 'qty'");
      assertThat(Sql.warnings(connection, "select [e:code] * 2"))
          .containsExactly(
              "b-claims.xes: event attribute 'code' has the wrong type for '*' and gives null there"
                  + " (1 time)");
      assertThat(Sql.warnings(connection, "where e:timestamp > '2020-01-01'"))
          .singleElement()
          .asString()
          .contains("write a datetime as D2020");
      assertThat(Sql.warnings(connection, "select e:name, [e:qty] + 1 where [e:urgent]")).isEmpty();
    }
  }
}
