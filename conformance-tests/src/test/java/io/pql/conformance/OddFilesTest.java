package io.pql.conformance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Kinds of file beyond the fixtures in xes-forms. */
class OddFilesTest {
  private static final String CONTENT = Xes.log(Xes.trace("Zoë €", Xes.event("a"), Xes.event("b")));

  @TempDir Path directory;

  private List<String> read(byte[] content, String query) throws IOException, SQLException {
    Files.write(directory.resolve("a.xes"), content);
    return Sql.lines(directory, query);
  }

  private List<String> read(String content, String query) throws IOException, SQLException {
    return read(content.getBytes(UTF_8), query);
  }

  static Stream<byte[]> sameLog() throws IOException {
    return Stream.of(
        CONTENT.getBytes(StandardCharsets.UTF_16),
        ("\uFEFF" + CONTENT).getBytes(StandardCharsets.UTF_16LE),
        CONTENT.getBytes("UTF-32LE"),
        ("<?xml version='1.0' encoding='windows-1252'?>" + CONTENT).getBytes("windows-1252"),
        ("<?xml version=\"1.0\" encoding=\"utf-16\"?>" + CONTENT).getBytes(UTF_8),
        ("\n  <?xml version=\"1.1\"?>\r" + CONTENT.replace('\n', '\r') + "<!-- end -->\u001A")
            .getBytes(UTF_8),
        ("<!DOCTYPE log SYSTEM \"missing.dtd\" [<!-- ' --><!ENTITY e \"<x>\">]>" + CONTENT)
            .getBytes(UTF_8),
        CONTENT
            .replaceAll("<(/?)", "<$1xes:")
            .replace("xes.version", "xmlns:xes=\"urn:any\" xes.version")
            .getBytes(UTF_8),
        Xes.log(
                "<trace>"
                    + Xes.event("a")
                    + "<string value='Zoë €' key='label:name'></string>"
                    + Xes.event("b")
                    + "</trace>",
                "<extension prefix='label' uri='https://xes-standard.org/concept.xesext'/>")
            .replace("concept:name", "label:name")
            .getBytes(UTF_8),
        Xes.gzip(Xes.gzip(CONTENT.getBytes(UTF_8))),
        Xes.zip("export.xml", CONTENT));
  }

  @ParameterizedTest
  @MethodSource("sameLog")
  void readsTheSameLogInAnyForm(byte[] content) throws Exception {
    assertThat(read(content, "select t:name, e:name")).containsExactly("Zoë €|a", "Zoë €|b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
              case,activity                                   | line 1: this is not an XES log: it is not XML but looks like CSV
              {"ocel:events": {}}                             | JSON, perhaps OCEL
              <!DOCTYPE html><html><body></body></html>       | web page
              <log>\\n<object-types/><events/></log>           | line 2: this is not an XES log but looks like OCEL
              <log>\\n<trace>\\n<event>                         | line 3: the file is truncated
              <log><trace></event></log>                      | does not close
              <log/><log/>                                    | more after </log>
          <log><trace>\0\0\0</trace></log>                | zero bytes
          <!DOCTYPE log [<!ENTITY t "<trace/>">]><log>&t;</log> | DTDs are never read
              <log><trace><trace/></trace></log>              | cannot stand here
              <log><string key="a" value="5" tall"/></log>    | &quot;
              <?xml version="1.0" encoding="klingon"?><log/>  | encoding 'KLINGON' is unknown
              <log>\\n<string key="a" value="é"/></log>        | line 2: byte 0xe9 is not valid UTF-8
              <!DOCTYPE log [<!ENTITY x SYSTEM "secret.txt">]><log><string key="a" value="&x;"/></log> | DTDs are never read
              ~ ~                                             | empty
          """)
  void refusesWhatIsNoLogOrSkipsItWhenAsked(String content, String cause) throws Exception {
    Files.writeString(directory.resolve("good.xes"), CONTENT);
    SQLException failure =
        Sql.fails("22", () -> read(content.replace("\\n", "\n").getBytes(ISO_8859_1), ""));
    assertThat((Throwable) failure)
        .isInstanceOf(SQLDataException.class)
        .hasMessageStartingWith("a.xes")
        .hasMessageContaining(cause);
    try (Connection connection = Sql.connect(directory, "skipBadFiles=true", "shape=flat")) {
      assertThat(Sql.lines(connection, "select e:name")).containsExactly("a", "b");
      assertThat(Sql.warnings(connection, "")).containsExactly("skipped " + failure.getMessage());
    }
  }

  @Test
  void noticesDamageInsideAnArchive() throws Exception {
    byte[] zip = Xes.zip("a.xes", CONTENT);
    zip[new String(zip, ISO_8859_1).indexOf("Zo")] = 'X';
    assertThat(Sql.fails("22", () -> read(zip, "")).getMessage()).contains("damaged");
    byte[] gzip = Xes.gzip(CONTENT.getBytes(UTF_8));
    assertThat(Sql.fails("22", () -> read(Arrays.copyOf(gzip, gzip.length - 3), "")).getMessage())
        .contains("truncated");
  }

  @Test
  void givesCollectionsAsJsonAndAsNullToFilters() throws Exception {
    String log =
        Xes.log(
            "<trace><list key='l'><values><int key='i' value='1'/><string key='i'"
                + " value='a\"'><boolean key='m' value='true'/></string></values></list><container"
                + " key='c'><date key='d' value='2020-01-01'/><list key='e'/></container></trace>");
    assertThat(read(log, "select [t:l], [t:c] where [t:l] is null"))
        .containsExactly(
            "[{\"i\":1},{\"i\":{\"value\":\"a\\\"\",\"attributes\":{\"m\":true}}}]|{\"d\":\"2020-01-01T00:00:00.000Z\",\"e\":[]}");
  }

  @Test
  void keepsAll64BitsOfAnInt() throws Exception {
    String log =
        Xes.log(
            Xes.trace("odd", Xes.attribute("int", "n", 9007199254740993L)),
            Xes.trace("even", Xes.attribute("int", "n", 9007199254740992L)));
    assertThat(read(log, "select t:name, [t:n] where [t:n] = 9007199254740993"))
        .containsExactly("odd|9007199254740993");
  }

  @Test
  void warnsOfTextThatMayBeALostTag() throws Exception {
    read(Xes.log("<trace>string key='a' value='b'/></trace>"), "");
    try (Connection connection = Sql.connect(directory)) {
      assertThat(Sql.warnings(connection, ""))
          .singleElement()
          .asString()
          .contains("text between tags", "line 2");
    }
  }

  @Test
  void keepsApartFilesWhoseNamesTheLocaleCannotSpell() throws Exception {
    Files.writeString(directory.resolve("template"), CONTENT);
    ChildJvm.run(
            new ProcessBuilder(
                    "sh",
                    "-c",
                    "cp template \"$(printf 'M\\344rz.xes')\"; mv template \"$(printf"
                        + " 'M\\366rz.xes')\"")
                .directory(directory.toFile()))
        .lines();
    assertThat(Sql.lines(directory, "SELECT file_name FROM logs"))
        .containsExactly("M%E4rz.xes", "M%F6rz.xes");
    try (Connection connection = Sql.connect(directory)) {
      assertThat(Sql.fails("58030", () -> Sql.update(connection, "delete log")).getMessage())
          .contains("rename the file");
    }
  }

  @Test
  void putsLooseEventsLastWhereverTheyStand() throws Exception {
    assertThat(
            read(
                Xes.log(Xes.event("x"), Xes.trace("t", Xes.event("a")), Xes.event("y")),
                "select t:name, e:name"))
        .containsExactly("t|a", "null|x", "null|y");
  }

  @Test
  void resolvesUnquotedClassifierKeysWithSpaces() throws Exception {
    String log =
        Xes.log(
            "<classifier name='c' keys='work bench concept:name'/>",
            Xes.trace("t", Xes.event("a", Xes.attribute("string", "work bench", "north"))));
    assertThat(read(log, "select e:c:c")).containsExactly("north|a");
  }

  @Test
  void warnsOncePerKeyAndCauseWithACount() throws Exception {
    read(
        Xes.log(
            Xes.trace(
                "t",
                "<event><int key='n' value='NA'/><string value='keyless'/><string key='v'/></event>\n"
                    .repeat(3))),
        "");
    try (Connection connection = Sql.connect(directory)) {
      assertThat(Sql.warnings(connection, "select l:name"))
          .containsExactly(
              "a.xes: event attribute 'n' is not a valid int and was read as null (3 times, first"
                  + " at line 2: 'NA')",
              "a.xes: an attribute of the event has no key and was left out (3 times, first at line"
                  + " 2)",
              "a.xes: event attribute 'v' has no value and was read as null (3 times, first at line"
                  + " 2)");
    }
  }

  @Test
  void followsNamespacePrefixesWhereverTheyAreDeclared() throws Exception {
    String event = "<x:event><x:string key='concept:name' value='%s'/></x:event>";
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log(
            "<trace xmlns:x='urn:other'>" + event.formatted("foreign") + "</trace>",
            "<trace xmlns:x='http://www.xes-standard.org/'>"
                + event.formatted("a")
                + event.formatted("b")
                + "</trace>",
            "<trace>" + event.formatted("foreign") + Xes.event("c") + "</trace>",
            "<trace xmlns:y='http://www.xes-standard.org/'>"
                + event.replace("x:", "y:").formatted("d")
                + "</trace>"));
    assertThat(Sql.lines(directory, "select e:name")).containsExactly("null", "a", "b", "c", "d");
  }

  @ParameterizedTest
  @CsvSource({"10, 12, bzip2", "10, 9, Deflate64", "8, 1, encrypted"})
  void namesWhatItCannotReadInASoundZipFile(int field, byte value, String cause) throws Exception {
    byte[] zip = Xes.zip("a.xes", CONTENT);
    zip[new String(zip, ISO_8859_1).indexOf("PK\1\2") + field] = value;
    Files.write(directory.resolve("a.zip"), zip);
    assertThat(Sql.fails("22000", () -> Sql.lines(directory, "")).getMessage())
        .contains("a.zip", cause)
        .doesNotContain("damaged");
  }

  @Test
  void namesTheKeyOfANestedOrGlobalAttributeInItsWarning() throws Exception {
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log(
            "<global scope='trace'><int key='floor' value='x'/></global>",
            Xes.trace(
                "t", Xes.event("a", "<list key='parts'><int key='qty' value='few'/></list>"))));
    try (Connection connection = Sql.connect(directory)) {
      assertThat(Sql.warnings(connection, ""))
          .satisfiesExactly(
              global -> assertThat(global).contains("attribute 'floor' of the trace globals"),
              nested ->
                  assertThat(nested).contains("attribute 'qty' nested in event attribute 'parts'"));
    }
  }

  @Test
  void aStandardValueThatCannotBeConvertedIsStillThereAsWritten() throws Exception {
    try (Connection connection = Sql.flat(Fixtures.FORMS.resolve("unconvertible-standard-value"))) {
      assertThat(
              Sql.lines(
                  connection, "SELECT \"time:timestamp\", \"raw:time:timestamp\" FROM event_log"))
          .containsExactly("null|0", "null|12", "null|30");
      ResultSet rows =
          connection.createStatement().executeQuery("select [e:time:timestamp], e:* offset e:2");
      assertThat(rows.next()).isTrue();
      assertThat(rows.getObject("[e:time:timestamp]")).isEqualTo(30L);
      assertThat(rows.getObject("e:timestamp")).isNull();
      assertThat(Sql.lines(connection, "select e:name, [e:concept:name] limit e:1"))
          .containsExactly("Drive");
    }
  }
}
