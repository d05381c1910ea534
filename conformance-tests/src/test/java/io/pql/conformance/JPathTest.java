package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pql.jdbc.XesExport;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values are the specification's, or were read from the logs by eye. */
class JPathTest {
  @TempDir Path directory;

  private static Connection connect(Path source) throws SQLException {
    return Sql.connect(source, "language=jpath");
  }

  private static String ask(Connection connection, String text, Object... parameters)
      throws SQLException {
    return String.join(";", Sql.lines(connection, text, parameters));
  }

  /** The specification's examples. The first cell builds the current value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
              0                                        ¦ 0 ++ -0 ++ 42 ++ -23424        ¦ 0;0;42;-23424
              0                                        ¦ 'a (") b' ++ "c (') d"         ¦ a (") b;c (') d
              0                                        ¦ $str('"', "'")                 ¦ "'
              0                                        ¦ 'A.TXT' ~ /(?i)^.*\\.txt$/     ¦ true
              0                                        ¦ 'a/b.txt' ~ !(?i)^.*/b\\.txt$! ¦ true
              0                                        ¦ {key: 123, val: 'value'}       ¦ 123|value
              0                                        ¦ {123, 'value'} = {Item1: 123, Item2: 'value'} ¦ true
              0                                        ¦ {sub: {123, 'value'}}.sub.Item2 ¦ value
              {`a b`: 123}                             ¦ `a b`                          ¦ 123
              {p: 1}                                   ¦ p                              ¦ 1
              1                                        ¦ p                              ¦ §§
              {p: 2}.1                                 ¦ p                              ¦ §§
              1                                        ¦ let $p := 2 in p               ¦ §§
              0                                        ¦ let $v := 1 in $v              ¦ 1
              0                                        ¦ let $v := 2 in let $v := 1 in $v ¦ 1
              0                                        ¦ let $v := 2 in 1.$v            ¦ 2
              0                                        ¦ $v                             ¦ §§
              {a: {b: 1} ++ {b: 2 ++ 3} ++ {c: 4}}     ¦ a.b                            ¦ 1;2;3
              {c: 1}                                   ¦ a.b                            ¦ §§
              {a: 1}                                   ¦ a.b                            ¦ §§
              {a: 1 ++ {b: 1} ++ 2}                    ¦ a.b                            ¦ 1
              {a: 1 ++ 2 ++ 3}                         ¦ {a[0], a[2], a[3], a[-1], a[-3], a[-4]} ¦ 1|3|null|3|1|null
              {a: {b: 1} ++ {b: 2} ++ {c: 4}}          ¦ a[b > 1] = {b: 2}              ¦ true
              {a: 1}                                   ¦ a[b > 1]                       ¦ §§
              {c: 1}                                   ¦ a[b > 1]                       ¦ §§
              {a: {b: 2 ++ 3}}                         ¦ a[b > 1]                       ¦ §§
              {a: 1 ++ 2 ++ 3}                         ¦ {a[0..0], a[0..1], a[1..0], a[0..2]} ¦ [1]|[1,2]|[]|[1,2,3]
              {a: 1 ++ 2 ++ 3}                         ¦ {a[0..-1], a[-2..-1], a[5..8]} ¦ [1,2,3]|[2,3]|[]
              {a: 1 ++ 2 ++ 3, b: 2, c: 'abc'}         ¦ {#a, #b, #c, #d}               ¦ 3|1|1|0
              {a: {b: 1}}                              ¦ $str(a.b, 'hi', 123)           ¦ 1hi123
              0                                        ¦ $join -d ", " (1, 2, 3, 4)     ¦ 1, 2, 3, 4
              0                                        ¦ $sort -n -r (1, 5, 3, 7)       ¦ 7;5;3;1
              {a: 'b' ++ 'a' ++ 'b'}                   ¦ a | $sort | $uniq              ¦ a;b
              {a: 1 ++ 2 ++ 3}                         ¦ a | $head -n 2                 ¦ 1;2
              {a: 1 ++ 2 ++ 3}                         ¦ a | $tail -n 2                 ¦ 2;3
              {a: 1 ++ 'x'}                            ¦ a | $toJson                    ¦ [1,"x"]
              {a: 1, b: 'x"'}                          ¦ _ | $toCsv                     ¦ "1","x\"""
              0                                        ¦ let $a := 1 in $a + 2          ¦ 3
              0                                        ¦ let $a := 1 in $a ++ 2         ¦ 1;2
              "Hello World"                            ¦ {_ ~ "wor", _ ~ /wor/, _ ~ /Wor/, _ ~ /(?i)wor/} ¦ true|false|true|true
              'ΟΔΟΣΑ'                                  ¦ _ ~ 'ΟΔΟΣ'                     ¦ true
          1 ++ 2                                   ¦ let $v := _ in $sum((5 ++ 6).($v * 10 + #((1 ++ 2) & $v))) ¦ 22;42
          "Hello World"                            ¦ {_ ~ "word", (_ ++ "ms word") ~ "word"} ¦ false|true
              {a: 1, b: 2, c: 3}                       ¦ {a < b and a < c, (a < b) and (a < c)} ¦ false|true
          """)
  void answersAsSpecified(String current, String expression, String expected) throws SQLException {
    try (Connection connection = connect(Fixtures.NESTED)) {
      assertThat(ask(connection, "(" + current + ").(" + expression + ")")).isEqualTo(expected);
    }
  }

  @Test
  void explainsItsFlatPrecedence() throws SQLException {
    try (Connection connection = connect(Fixtures.NESTED)) {
      assertThat(Sql.fails("22018", () -> ask(connection, "1 + 2 < 3 * 4")).getMessage())
          .contains("line 1, column 11", "use parentheses");
      assertThat(Sql.warnings(connection, "$traces[total > 1 and total < 30]"))
          .singleElement()
          .asString()
          .contains("column 29", "use parentheses");
      assertThat(Sql.warnings(connection, "$traces.customer.levl"))
          .singleElement()
          .asString()
          .contains("column 18", "did you mean level?");
      assertThat(Sql.fails("42601", () -> ask(connection, "$events.org:resource")).getMessage())
          .contains("column 12", "backticks");
    }
  }

  @Test
  void keepsVariablesOnTheirConnectionUntilAFileChanges() throws Exception {
    Fixtures.copy(Fixtures.NESTED, directory);
    try (Connection connection = Sql.connect(directory);
        Connection other = Sql.connect(directory)) {
      assertThat(ask(connection, "$a := 42;")).isEqualTo("42");
      connection.createStatement().execute("$big := $traces[total > 20]");
      assertThat(ask(connection, "$big.name ++ ($a + 1)")).isEqualTo("s1;s2;43");
      assertThat(ask(connection, "$a := $a + 1")).isEqualTo("43");
      assertThat(Sql.warnings(other, "$a")).singleElement().asString().contains("no variable $a");

      Sql.update(other, "delete trace where t:name = 's1'");
      Sql.fails("40001", () -> ask(connection, "$big.name"));
      assertThat(ask(connection, "$a")).isEqualTo("43");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"$logs |> '%s'", "$logs |>> '%s'", "$save('%s', 1)", "$v := $append('%s', 1)"})
  void savesNothingThroughJdbc(String text) throws Exception {
    try (Connection connection = connect(Fixtures.NESTED)) {
      Sql.fails("42000", () -> ask(connection, text.formatted(directory.resolve("out.txt"))));
    }
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void knowsItsColumnsBeforeItRuns() throws SQLException {
    try (Connection connection = Sql.flat(Fixtures.NESTED)) {
      ResultSetMetaData columns =
          connection
              .prepareStatement("$events.lines.{sku, n: qty, price, s: sku ++ 1}")
              .getMetaData();
      assertThat(Sql.labels(columns)).containsExactly("Item1", "n", "Item3", "s");
      assertThat(
              List.of(
                  columns.getColumnType(1),
                  columns.getColumnType(2),
                  columns.getColumnType(3),
                  columns.getColumnType(4)))
          .containsExactly(Types.VARCHAR, Types.BIGINT, Types.DOUBLE, Types.VARCHAR);
      assertThat(Sql.labels(connection.prepareStatement("#$events").getMetaData()))
          .containsExactly("value");
      assertThat(Sql.labels(connection.prepareStatement("$events").getMetaData()))
          .isEqualTo(Sql.labels(connection.prepareStatement("select e:*").getMetaData()));
    }
  }

  @Test
  void worksWithTheOtherLanguages() throws Exception {
    try (Connection connection = Sql.flat(Fixtures.NESTED)) {
      assertThat(ask(connection, "$events.lines[(qty > ?) and (sku != ?)].sku", 1, "cup"))
          .isEqualTo("tea;tea");
      assertThat(
              ask(
                  connection,
                  "SELECT sku, SUM(n) FROM ($events.lines[qty > ?].{sku: sku, n: qty}) l WHERE sku"
                      + " <> ? GROUP BY 1",
                  1,
                  "cup"))
          .isEqualTo("tea|5");
      assertThat(ask(connection, "select t:name where trace in ($traces[customer.level > ?])", 2))
          .isEqualTo("s1");
      assertThat(ask(connection, "select t:name, e:name where event in ($events[box.width = 20])"))
          .isEqualTo("s2|Pack");
      Sql.fails("42000", () -> ask(connection, "where trace in ($events)"));
      connection
          .createStatement()
          .executeQuery("$traces[coupons & 'SPRING']")
          .unwrap(XesExport.class)
          .writeTo(directory.resolve("some.xes"));
    }
    assertThat(Sql.lines(directory, "$traces.{name, #events, total.vat.percent}"))
        .containsExactly("s1|2|21");
  }

  /** Past a thousand rows a filter is decided on columns, which must not change it. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "x = 1",
        "x != 1",
        "x >= 2.0",
        "x = 'a'",
        "x < 'b'",
        "not (x < 2)",
        "(x = true) or (name = 'e3')"
      })
  void filtersColumnsAsItFiltersValues(String test) throws Exception {
    List<String> values =
        List.of(
            "<int key='x' value='1'/>",
            "<float key='x' value='1.0'/>",
            "<float key='x' value='2.5'/>",
            "<string key='x' value='a'/>",
            "<string key='x' value='1'/>",
            "<boolean key='x' value='true'/>",
            "");
    Xes.write(
        directory.resolve("a.xes"),
        3000,
        i -> Xes.trace("t" + i, Xes.event("e" + i % 5, values.get(i % 7))));
    try (Connection connection = connect(directory)) {
      String singly = ask(connection, "$events[(" + test + ") iff true].trace.name");
      assertThat(ask(connection, "$events[" + test + "].trace.name")).isEqualTo(singly);
      assertThat(ask(connection, "$traces.events[" + test + "].trace.name")).isEqualTo(singly);
    }
  }

  @Test
  void streamsOrRefusesWhatIsHuge() throws SQLException {
    String huge = "$events" + ".$events".repeat(12);
    try (Connection connection = connect(Fixtures.TINY);
        Statement statement = connection.createStatement()) {
      assertThat(ask(connection, huge + ".name | $head -n 2")).isEqualTo("register;check");
      for (String deep :
          List.of(
              "(".repeat(5000) + 1 + ")".repeat(5000),
              "{".repeat(5000) + 1 + "}".repeat(5000),
              "#".repeat(5000) + 1,
              "not ".repeat(5000) + 1,
              "1" + " + 1".repeat(5000),
              "a" + ".a".repeat(5000))) {
        Sql.fails("54000", () -> ask(connection, deep));
      }
      statement.setQueryTimeout(1);
      Sql.fails("57014", () -> statement.executeQuery("#" + huge).next());
    }
  }
}
