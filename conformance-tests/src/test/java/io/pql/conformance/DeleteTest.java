package io.pql.conformance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeleteTest {
  private static final String COUNT = "select count(^t:name)";

  @TempDir Path directory;

  @BeforeEach
  void copyLogs() throws IOException {
    Fixtures.copy(Fixtures.TINY, directory);
  }

  private void assertUntouched() throws IOException {
    assertThat(Fixtures.names(directory)).isEqualTo(Fixtures.names(Fixtures.TINY));
    for (Path log : Fixtures.list(Fixtures.TINY)) {
      assertThat(directory.resolve(log.getFileName())).hasSameBinaryContentAs(log);
    }
  }

  @ParameterizedTest
  @MethodSource("io.pql.conformance.XesFormsTest#readableForms")
  void keepsEveryOtherByte(Path form, @TempDir Path copy) throws Exception {
    Path file = Fixtures.logsIn(Fixtures.copy(form, copy)).get(0);
    boolean openXesReadsIt = OpenXes.read(file) != null;
    byte[] head = Arrays.copyOf(Files.readAllBytes(file), 2);
    String xml = new String(Xes.xml(file), ISO_8859_1);
    try (Connection connection = Sql.connect(copy)) {
      assertThat(Sql.update(connection, "delete trace limit l:1, t:1")).isEqualTo(1);
      assertThat(Sql.update(connection, "delete event limit l:1, t:1, e:1"))
          .isEqualTo(XesFormsTest.expected(form).get("traces").asInt() > 1 ? 1 : 0);
    }
    assertThat(new String(Xes.xml(file), ISO_8859_1))
        .isEqualTo(
            xml.replaceFirst("(?s)<trace/>|<trace>.*?</trace>", "")
                .replaceFirst("(?s)<event/>|<event>.*?</event>", ""));
    assertThat(Files.readAllBytes(file)).startsWith(head);
    assertThat(!openXesReadsIt || OpenXes.read(file) != null).as("OpenXES still reads it").isTrue();
    assertThat(Fixtures.list(copy)).isEqualTo(Fixtures.logsIn(copy));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-32", "GB18030"})
  void cutsAtTheRightBytesInAnyEncoding(String encoding, @TempDir Path other) throws Exception {
    String kept =
        "<!-- <event> 李 -->\r\n<x:event xmlns:x='urn:other'><event/></x:event>"
            + Xes.event("Zoë 🚲");
    String gone = Xes.event("gone", Xes.attribute("string", "🚲", "é李"));
    String log =
        "<?xml version='1.0' encoding='"
            + encoding
            + "'?>"
            + Xes.log(gone, Xes.trace("🚲", (kept + gone).repeat(3000)), Xes.event("loose"), gone);
    Path file = Files.writeString(other.resolve("a.xes"), log, Charset.forName(encoding));
    try (Connection connection = Sql.connect(file)) {
      assertThat(Sql.update(connection, "delete where e:name = ?", "gone")).isEqualTo(3002);
      assertThat(Sql.update(connection, "delete trace where t:name is null")).isEqualTo(1);
    }
    assertThat(file)
        .hasBinaryContent(log.replace(gone, "").replace(Xes.event("loose"), "").getBytes(encoding));
  }

  @Test
  void keepsTheOtherEntriesOfAZipFile(@TempDir Path other) throws Exception {
    String log = Xes.log(Xes.trace("x"), Xes.trace("y"));
    Path file =
        Files.write(
            other.resolve("a.zip"),
            Xes.zip("readme.txt", "hello", "1.xes", log, "2.xes.gz", log, "3.xes", log));
    try (Connection connection = Sql.flat(other)) {
      Sql.update(connection, "delete trace where t:name = 'x' limit l:2");
      Sql.update(connection, "delete log offset l:2");
      assertThat(Sql.lines(connection, "select t:name")).containsExactly("y", "y");
      Sql.update(connection, "delete log");
    }
    try (ZipFile zip = new ZipFile(file.toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName)).containsExactly("readme.txt");
      assertThat(zip.getInputStream(zip.getEntry("readme.txt"))).hasContent("hello");
    }
    Files.write(file, Xes.zip("__MACOSX/._1.xes", "litter", "1.xes", log));
    try (Connection connection = Sql.flat(file)) {
      Sql.update(connection, "delete log");
      assertThat(Sql.lines(connection, "select l:name")).isEmpty();
    }
    assertThat(other).isEmptyDirectory();
  }

  @Test
  void keepsPermissionsAndLinksAndDoesNotWriteOtherFiles(@TempDir Path links) throws Exception {
    Path orders = directory.resolve("a-orders.xes");
    Files.setPosixFilePermissions(orders, PosixFilePermissions.fromString("rw-r-----"));
    Files.createSymbolicLink(links.resolve("a.xes"), orders);
    Files.createSymbolicLink(links.resolve("b.xes"), directory.resolve("b-claims.xes"));
    Map<String, Object> untouched =
        Files.readAttributes(links.resolve("b.xes"), "lastModifiedTime,fileKey");
    try (Connection connection = Sql.connect(links)) {
      assertThat(Sql.update(connection, "delete trace where t:name = 'o1'")).isEqualTo(1);
      assertThat(links.resolve("a.xes")).isSymbolicLink();
      assertThat(Files.readAttributes(links.resolve("b.xes"), "lastModifiedTime,fileKey"))
          .isEqualTo(untouched);
      Sql.update(connection, "delete log where l:name = 'claims'");
    }
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(orders)))
        .isEqualTo("rw-r-----");
    assertThat(Sql.lines(directory, COUNT)).containsExactly("11|3");
    assertThat(Fixtures.names(links)).containsExactly("a.xes");
    assertThat(Fixtures.names(directory)).isEqualTo(Fixtures.names(Fixtures.TINY));
  }

  @Test
  void keepsTheNameAndTimeThatAGzipFileStores(@TempDir Path other) throws Exception {
    byte[] plain = Xes.gzip(Xes.log(Xes.trace("a"), Xes.trace("b")).getBytes(UTF_8));
    byte[] header =
        "\037\213\010\030\001\002\003\004\000\003Stored name.xes\0a comment\0".getBytes(ISO_8859_1);
    Path file = Files.write(other.resolve("a.xes.gz"), header);
    Files.write(file, Arrays.copyOfRange(plain, 10, plain.length), StandardOpenOption.APPEND);
    try (Connection connection = Sql.connect(other)) {
      assertThat(Sql.update(connection, "delete trace where t:name = 'a'")).isOne();
    }
    assertThat(Files.readAllBytes(file)).startsWith(header);
    assertThat(Xes.xml(file)).asString(UTF_8).isEqualTo(Xes.log("", Xes.trace("b")));
  }

  @Test
  void anInterruptedDeleteIsCancelled() throws Exception {
    try (Connection connection = Sql.connect(directory)) {
      Sql.lines(connection, COUNT);
      Thread.currentThread().interrupt();
      Sql.fails("57014", () -> Sql.update(connection, "delete trace"));
      assertThat(Thread.interrupted()).isTrue();
    }
    assertUntouched();
  }

  @Test
  void guardsRefuseBeforeAnyFileIsTouched() throws Exception {
    try (Connection connection = Sql.connect(directory);
        Connection readOnly = Sql.connect(directory, "readOnly=true")) {
      Statement statement = connection.createStatement();
      assertThat(Sql.fails("42", () -> statement.execute("delete trace")).getMessage())
          .contains("where true", "safeDelete=false");
      Sql.fails("42", () -> connection.prepareStatement("delete trace order by t:name").execute());
      Sql.fails("42", () -> statement.execute("delete trace limit e:1"));
      Sql.fails("07", () -> statement.executeQuery("delete trace where true"));
      Sql.fails("07", () -> statement.executeUpdate("select e:name"));
      readOnly.setReadOnly(false);
      Sql.fails("25006", () -> Sql.update(readOnly, "delete log"));
      connection.setReadOnly(true);
      Sql.fails("25006", () -> statement.executeUpdate("delete log"));
    }
    assertUntouched();
  }

  @Test
  void countsThroughEveryWayOfExecuting() throws Exception {
    try (Connection connection = Sql.connect(directory)) {
      Statement statement = connection.createStatement();
      statement.setMaxRows(1);
      assertThat(statement.execute("delete trace where t:name = 'c1'")).isFalse();
      assertThat(statement.getUpdateCount()).isEqualTo(2);
      assertThat(statement.getMoreResults()).isFalse();
      assertThat(statement.getUpdateCount()).isEqualTo(-1);
      PreparedStatement batch = connection.prepareStatement("delete event where e:name = ?");
      for (String name : List.of("ship", "ship", "cancel")) {
        batch.setString(1, name);
        batch.addBatch();
      }
      assertThat(batch.executeBatch()).containsExactly(2, 0, 1);
      statement.addBatch("delete log limit l:1");
      statement.addBatch("select l:name");
      assertThat(
              ((BatchUpdateException) Sql.fails("07", statement::executeBatch)).getUpdateCounts())
          .containsExactly(1);
      assertThat(statement.executeLargeUpdate("delete log")).isEqualTo(2);
    }
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aTransactionIsPrivateUntilItCommits() throws Exception {
    try (Connection connection = Sql.flat(directory)) {
      connection.setAutoCommit(false);
      ResultSet before = connection.createStatement().executeQuery("select t:name");
      Sql.update(connection, "delete log limit l:1");
      Sql.update(connection, "delete trace limit t:1");
      assertThat(Sql.lines(connection, "SELECT SUM(trace_count) FROM logs")).containsExactly("4");
      assertUntouched();
      connection.rollback();
      assertThat(Sql.lines(connection, COUNT)).containsExactly("12|3");
      Sql.update(connection, "delete trace limit t:1");
      connection.commit();
      assertThat(Sql.lines(directory, COUNT)).containsExactly("9|3");
      assertThat(Sql.rows(before)).hasSize(12);
      Sql.update(connection, "delete log");
    }
    assertThat(Sql.lines(directory, COUNT)).as("closing rolls back").containsExactly("9|3");
  }

  @Test
  void aCommitFailsWholeIfAFileChangedUnderIt() throws Exception {
    Path last = directory.resolve("c-claims-archive.xes");
    try (Connection connection = Sql.flat(directory)) {
      connection.setAutoCommit(false);
      Sql.update(connection, "delete trace limit t:1");
      FileTime modified = Files.getLastModifiedTime(last);
      Files.writeString(last, Files.readString(last).replace("Gus", "Guy"));
      Files.setLastModifiedTime(last, modified);
      assertThat(Sql.fails("40001", connection::commit).getMessage())
          .contains("c-claims-archive.xes");
      assertThat(Sql.lines(connection, COUNT)).containsExactly("12|3");
    }
    Files.writeString(last, Files.readString(last).replace("Guy", "Gus"));
    assertUntouched();
  }

  @Test
  void repeatableReadKeepsWhatItHasSeen() throws Exception {
    try (Connection reader = Sql.flat(directory);
        Connection writer = Sql.flat(directory)) {
      reader.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      reader.setAutoCommit(false);
      assertThat(Sql.lines(reader, COUNT)).containsExactly("12|3");
      Sql.update(writer, "delete log limit l:1");
      assertThat(Sql.lines(reader, COUNT)).containsExactly("12|3");
      reader.commit();
      assertThat(Sql.lines(reader, COUNT)).containsExactly("6|2");
    }
  }

  @Test
  void writersLoseNoUpdateAndReadersSeeOnlyWholeStates(@TempDir Path shared) throws Exception {
    for (String name : List.of("a.xes", "b.xes", "c.xes")) {
      Xes.write(shared.resolve(name), 60, trace -> Xes.trace("t" + trace));
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<List<String>>> writers = new ArrayList<>();
    for (int writer = 0; writer < 4; writer++) {
      List<Object> arguments = new ArrayList<>(List.of(shared));
      IntStream.range(writer * 14, writer * 14 + 14)
          .forEach(trace -> arguments.add("delete trace where t:name = 't" + trace + "'"));
      writers.add(
          threads.submit(
              writer < 2
                  ? () -> ChildJvm.small(ChildJvm.class, arguments.toArray()).lines()
                  : () -> {
                    List<String> counts = new ArrayList<>();
                    try (Connection connection = Sql.connect(shared)) {
                      for (Object delete : arguments.subList(1, arguments.size())) {
                        counts.add(String.valueOf(Sql.update(connection, (String) delete)));
                      }
                    }
                    return counts;
                  }));
    }
    threads.shutdown();
    while (!threads.isTerminated()) {
      List<String> counts = Sql.lines(shared, "select count(t:name)");
      assertThat(counts).hasSize(3).containsOnly(counts.get(0));
    }
    for (Future<List<String>> writer : writers) {
      assertThat(writer.get()).hasSize(14).containsOnly("3");
    }
    assertThat(Sql.lines(shared, "select count(t:name)")).containsExactly("4|4", "4|4", "4|4");
    assertThat(Fixtures.names(shared)).containsExactly("a.xes", "b.xes", "c.xes");
  }
}
