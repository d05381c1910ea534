package io.pql.conformance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheTest {
  @TempDir Path logs;
  @TempDir Path home;
  private Path cache;

  @BeforeEach
  void writeLog() throws IOException {
    cache = home.resolve("pql-jdbc");
    write("a.xes");
  }

  /** Large enough for its columns to be mapped. */
  private void write(String name) throws IOException {
    Xes.write(
        logs.resolve(name),
        20_000,
        trace ->
            Xes.trace(
                trace == 0 ? "secret" : "t" + trace,
                Xes.event("a", Xes.attribute("int", "n", trace))));
  }

  private void assertRightAnswer(String... more) throws SQLException {
    try (Connection connection =
        Sql.connect(logs, "shape=flat&cacheDir=" + cache, String.join("&", more))) {
      assertThat(Sql.lines(connection, "select sum([^e:n]), min(t:name) limit l:1"))
          .containsExactly("1.9999E8|secret|20000");
    }
  }

  private List<String> inANewJvm(String statement) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
            ChildJvm.java(),
            "-cp",
            System.getProperty("java.class.path"),
            ChildJvm.class.getName(),
            logs.toString(),
            statement);
    builder.environment().put("XDG_CACHE_HOME", home.toString());
    return ChildJvm.run(builder).lines();
  }

  @Test
  void isPrivateAndIsUsedByTheNextProcess() throws Exception {
    assertRightAnswer();
    Path entry = Fixtures.list(cache).get(0);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(cache)))
        .isEqualTo("rwx------");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(entry)))
        .isEqualTo("rw-------");
    Map<String, Object> written = Files.readAttributes(entry, "lastModifiedTime,fileKey");
    assertThat(inANewJvm("select min(t:name)")).containsExactly("secret");
    assertThat(Files.readAttributes(entry, "lastModifiedTime,fileKey")).isEqualTo(written);
  }

  @Test
  void neverAnswersForAFileThatChanged() throws Exception {
    assertRightAnswer();
    Path log = logs.resolve("a.xes");
    FileTime modified = Files.getLastModifiedTime(log);
    Files.writeString(log, Files.readString(log).replace("secret", "public"));
    Files.setLastModifiedTime(log, modified);
    assertThat(inANewJvm("select min(t:name)")).containsExactly("public");
    assertThat(Fixtures.list(cache)).hasSize(1);
  }

  @Test
  void damageCostsOnlyTime() throws Exception {
    List<UnaryOperator<byte[]>> damages =
        List.of(
            bytes -> new byte[0],
            bytes -> Arrays.copyOf(bytes, bytes.length / 2),
            bytes -> new byte[bytes.length],
            bytes -> flip(bytes, new String(bytes, ISO_8859_1).indexOf("secret")),
            bytes -> flip(bytes, bytes.length - 1),
            bytes -> flip(bytes, bytes.length - 20));
    assertRightAnswer();
    for (UnaryOperator<byte[]> damage : damages) {
      Path entry = Fixtures.list(cache).get(0);
      Files.write(entry, damage.apply(Files.readAllBytes(entry)));
      assertRightAnswer();
    }
  }

  private static byte[] flip(byte[] bytes, int at) {
    bytes[at] ^= 1;
    return bytes;
  }

  @Test
  void anUnwritableDirectoryCostsAWarning() throws Exception {
    Files.writeString(cache, "a file is in the way");
    try (Connection connection = Sql.connect(logs, "cacheDir=" + cache)) {
      assertThat(Sql.warnings(connection, ""))
          .singleElement()
          .asString()
          .contains("cannot be written");
      assertRightAnswer();
    }
  }

  @Test
  void twoProcessesCanFillItAtOnce() throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    for (Future<List<String>> answer :
        threads.invokeAll(
            Collections.<Callable<List<String>>>nCopies(
                3, () -> inANewJvm("select count(t:name)")))) {
      assertThat(answer.get()).containsExactly("20000");
    }
    threads.shutdown();
    assertThat(Fixtures.list(cache)).hasSize(1);
  }

  @Test
  void staysWithinItsSizeAndLeavesOtherFilesAlone() throws Exception {
    for (String name : List.of("b.xes", "c.xes", "d.xes")) {
      write(name);
    }
    Files.writeString(Files.createDirectories(cache).resolve("notes.txt"), "mine");
    assertRightAnswer("cacheSize=1");
    assertThat(Fixtures.list(cache).stream().mapToLong(file -> file.toFile().length()).sum())
        .isBetween(100L, 1L << 20);
    assertThat(cache.resolve("notes.txt")).hasContent("mine");
  }

  @Test
  void keepsWhatAnOpenConnectionUsesWhateverItsSize() throws Exception {
    write("b.xes");
    write("c.xes");
    try (Connection connection = Sql.connect(logs, "cacheSize=0&cacheDir=" + cache)) {
      Sql.lines(connection, "select l:name");
      assertThat(Fixtures.list(cache)).hasSize(3);
      // Another process may evict them all the same, and nothing is parsed again for that.
      for (Path entry : Fixtures.list(cache)) {
        Files.delete(entry);
      }
      assertThat(Sql.lines(connection, "SELECT SUM(n) FROM events")).containsExactly("599970000");
      assertThat(cache).isEmptyDirectory();
    }
  }

  @Test
  void keepsNoDeletedValueEvenUnderAnEarlierName() throws Exception {
    assertRightAnswer();
    Files.move(logs.resolve("a.xes"), logs.resolve("b.xes"));
    assertRightAnswer();
    assertThat(Files.readString(Fixtures.list(cache).get(0), ISO_8859_1)).contains("secret");
    try (Connection connection = Sql.connect(logs, "cacheDir=none")) {
      Sql.update(connection, "delete trace where t:name = 'secret'");
    }
    assertThat(cache).isEmptyDirectory();
  }

  @Test
  void releasesLogsThatNoConnectionUses() throws Exception {
    for (int i = 0; i < 30; i++) {
      Xes.write(
          Files.createDirectory(logs.resolve("d" + i)).resolve("a.xes"),
          40,
          trace -> Xes.trace(trace + "x".repeat(100_000)));
    }
    assertThat(ChildJvm.with("-Xmx64m", CacheTest.class, logs).lines())
        .hasSize(30)
        .containsOnly("[40|40]");
  }

  /** Loads each subdirectory onto the heap in turn; together they would not fit. */
  public static void main(String[] arguments) throws Exception {
    List<Connection> closed = new ArrayList<>();
    for (Path directory :
        Fixtures.list(Path.of(arguments[0])).stream().filter(Files::isDirectory).toList()) {
      try (Connection connection = Sql.connect(directory, "cacheDir=none", "shape=flat")) {
        closed.add(connection);
        System.out.println(Sql.lines(connection, "select count(t:name)"));
      }
    }
    Reference.reachabilityFence(closed);
  }
}
