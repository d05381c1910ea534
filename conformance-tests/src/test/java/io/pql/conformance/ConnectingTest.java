package io.pql.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConnectingTest {
  private static final String NAMES = "select l:name";

  @TempDir Path directory;

  private void write(String file, String name) throws IOException {
    Files.createDirectories(directory.resolve(file).getParent());
    Files.writeString(
        directory.resolve(file), Xes.log(Xes.attribute("string", "concept:name", name)));
  }

  @Test
  void takesEveryFormOfPath() throws Exception {
    write("my logs+100%/a.xes", "a");
    Path logs = directory.resolve("my logs+100%");
    for (Object location :
        List.of(
            logs,
            logs.resolve("a.xes"),
            logs.toUri(),
            logs.toFile().toURI(),
            Path.of("").toAbsolutePath().relativize(logs),
            "~/" + Path.of(System.getProperty("user.home")).relativize(logs))) {
      try (Connection connection =
          DriverManager.getConnection("jdbc:pql:" + location + "?shape=flat")) {
        assertThat(Sql.lines(connection, NAMES)).as("%s", location).containsExactly("a");
      }
    }
    assertThat(Sql.fails("08001", () -> Sql.connect(directory.resolve("nope"))).getMessage())
        .contains("nope", "does not exist");
    Sql.fails("08001", () -> DriverManager.getConnection("jdbc:pql:"));
  }

  @Test
  void warnsOfUnknownPropertiesAndRefusesBadValues() throws SQLException {
    Properties info = new Properties();
    info.putAll(
        Map.of("user", "", "password", "", "shap", "flat", "readOnly", true, "shape", "tree"));
    try (Connection connection =
        DriverManager.getConnection(
            "jdbc:pql:" + Fixtures.TINY + "?shape=flat&timeZone=+02:00", info)) {
      assertThat(Sql.warnings(connection.getWarnings()))
          .containsExactly("the property 'shap' is unknown and was ignored; did you mean shape?");
      assertThat(connection.isReadOnly()).isTrue();
      assertThat(Sql.lines(connection, "select hour(e:timestamp) limit l:1, t:1, e:1"))
          .containsExactly("9");
    }
    for (String bad :
        List.of(
            "shape=round",
            "readOnly=maybe",
            "timeZone=Mars",
            "cacheSize=big",
            "ontology=missing.txt")) {
      assertThat(Sql.fails("22023", () -> Sql.connect(directory, bad)).getMessage())
          .contains(bad.split("="));
    }
  }

  @Test
  void findsLogsByNameInAnyCaseAndIgnoresLitter() throws Exception {
    for (String file :
        List.of(
            "b.XES",
            "a.xez",
            "c.Xes.GZ",
            ".hidden.xes",
            "._b.xes",
            "notes.xml",
            "sub/d.xes",
            ".git/e.xes",
            "__MACOSX/f.xes",
            "g.xes/inner.txt")) {
      write(file, file);
    }
    Files.write(
        directory.resolve("z.ZIP"),
        Xes.zip(
            "y/2.xes.gz",
            Xes.log(Xes.attribute("string", "concept:name", "2")),
            "1.xes",
            Xes.log(Xes.attribute("string", "concept:name", "1")),
            "readme.txt",
            "hello"));
    assertThat(Sql.lines(directory, NAMES)).containsExactly("a.xez", "b.XES", "c.Xes.GZ", "1", "2");
    try (Connection connection = Sql.connect(directory, "recursive=true", "shape=flat")) {
      assertThat(Sql.lines(connection, NAMES))
          .containsExactly("a.xez", "b.XES", "c.Xes.GZ", "sub/d.xes", "1", "2");
    }
  }

  @Test
  void noticesChangesBetweenStatementsWhileAResultKeepsItsSnapshot() throws Exception {
    try (Connection connection = Sql.flat(directory)) {
      assertThat(Sql.warnings(connection, NAMES))
          .singleElement()
          .asString()
          .contains("no logs", "*.xes.gz");
      write("a.xes", "old");
      ResultSet open = connection.createStatement().executeQuery(NAMES);
      FileTime modified = Files.getLastModifiedTime(directory.resolve("a.xes"));
      write("a.xes", "new");
      Files.setLastModifiedTime(directory.resolve("a.xes"), modified);
      write("b.xes", "b");
      assertThat(Sql.lines(connection, NAMES)).containsExactly("new", "b");
      Files.delete(directory.resolve("a.xes"));
      assertThat(Sql.lines(connection, NAMES)).containsExactly("b");
      assertThat(Sql.column(open, "l:name")).containsExactly("old");
    }
  }

  @Test
  void neverServesAFileThatIsHalfOneVersionAndHalfAnother() throws Exception {
    Path file = directory.resolve("a.xes");
    String xml = Xes.log(Xes.trace("100") + Xes.trace("x").repeat(20_000) + Xes.trace("100"));
    Files.writeString(file, xml);
    // The last trace changes just before the first, so the file never has them two versions apart.
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                for (int version = 101; version <= 400; version++) {
                  channel.write(UTF_8.encode(Integer.toString(version)), xml.lastIndexOf("100"));
                  channel.write(UTF_8.encode(Integer.toString(version)), xml.indexOf("100"));
                  Thread.sleep(1);
                }
              } catch (IOException | InterruptedException e) {
                throw new IllegalStateException(e);
              }
            });
    String ends = "select t:name where t:name != 'x'";
    do {
      List<String> versions = Sql.lines(directory, ends);
      assertThat(Integer.parseInt(versions.get(1)) - Integer.parseInt(versions.get(0)))
          .isBetween(0, 1);
    } while (!writer.isDone());
    writer.join();
    assertThat(Sql.lines(directory, ends)).containsExactly("400", "400");
  }

  @Test
  void servesManyThreadsOnOneConnection() throws Exception {
    try (Connection connection = Sql.flat(Fixtures.TINY)) {
      List<String> questions =
          List.of(
              "select count(^^e:name) as n",
              "SELECT COUNT(*), 3 FROM events",
              "SELECT SUM(event_count), COUNT(*) FROM logs");
      ExecutorService threads = Executors.newFixedThreadPool(16);
      for (Future<List<String>> answer :
          threads.invokeAll(
              IntStream.range(0, 96)
                  .<Callable<List<String>>>mapToObj(
                      i -> () -> Sql.lines(connection, questions.get(i % 3)))
                  .toList())) {
        assertThat(answer.get()).containsExactly("33|3");
      }
      threads.shutdown();
    }
  }

  @Test
  void theLanguageCanBeChosen() throws SQLException {
    try (Connection sql = Sql.connect(Fixtures.TINY, "language=sql");
        Connection pql = Sql.connect(Fixtures.TINY, "language=PQL")) {
      assertThat(Sql.lines(sql, "select 1")).containsExactly("1");
      assertThat(Sql.lines(sql, "select count(*) from (select l:name) q")).containsExactly("3");
      Sql.fails("42", () -> Sql.lines(sql, "delete trace"));
      Sql.fails("42601", () -> Sql.lines(pql, "SELECT * FROM logs"));
    }
    assertThat(Sql.fails("22023", () -> Sql.connect(Fixtures.TINY, "language=cobol")).getMessage())
        .contains("auto or pql or sql or match");
  }
}
