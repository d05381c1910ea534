package io.pql.conformance.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarInputStream;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is in the jar, and that it runs by itself. */
class JarIT {
  @TempDir Path elsewhere;

  @Test
  void canBeStreamedAndStoresTheClassesOfAFirstStatement() throws IOException {
    try (JarInputStream stream = new JarInputStream(Files.newInputStream(Project.JAR));
        JarFile jar = new JarFile(Project.JAR.toFile())) {
      assertThat(stream.getManifest()).isNotNull().isEqualTo(jar.getManifest());
      assertThat(jar.stream().map(JarEntry::getName)).doesNotHaveDuplicates();
      assertThat(List.of("jdbc/PqlDriver", "grammar/pql/antlr/PqlParser", "engine/store/Block"))
          .allMatch(
              name -> jar.getEntry("io/pql/" + name + ".class").getMethod() == JarEntry.STORED);
    }
  }

  @Test
  void holdsOnlyOurPackagesAndKeepsTheNotices() throws IOException {
    assertThat(Files.size(Project.JAR)).isLessThan(35_000_000);
    try (JarFile jar = new JarFile(Project.JAR.toFile())) {
      List<String> names =
          jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName).toList();
      assertThat(
              names.stream()
                  .filter(
                      name ->
                          !name.matches(
                              "io/pql/(grammar|engine|jdbc|cli|shaded)/.*|io\\.pql\\.shaded\\..*|META-INF/(MANIFEST.MF|[^/]*(LICENSE|NOTICE|THIRD-PARTY)[^/]*|licenses/.*|services/(java.sql.Driver|io\\.pql\\.shaded\\..*))")))
          .isEmpty();
      assertThat(
              names.stream()
                  .filter(
                      name ->
                          name.matches(
                              ".*(deckfour|calcite/jdbc/Driver|avatica/remote/Driver|ModelHandler).*")))
          .isEmpty();
      assertThat(jar.getInputStream(jar.getEntry("META-INF/services/java.sql.Driver")))
          .hasContent("io.pql.jdbc.PqlDriver");
      assertThat(jar.getInputStream(jar.getEntry("META-INF/NOTICE")))
          .asString(UTF_8)
          .contains("Apache Calcite", "Jackson");
      assertThat(jar.getInputStream(jar.getEntry("META-INF/LICENSE")))
          .asString(UTF_8)
          .contains("Apache License");
      String credits =
          new String(
              jar.getInputStream(jar.getEntry("META-INF/THIRD-PARTY.txt")).readAllBytes(), UTF_8);
      assertThat(
              names.stream()
                  .filter(name -> name.startsWith("io/pql/shaded/"))
                  .map(
                      name ->
                          name.replaceFirst(
                                  "io/pql/shaded/((com/google|org/apache)/\\w+|picocli|\\w+/\\w+).*",
                                  "$1")
                              .replace('/', '.'))
                  .distinct())
          .allSatisfy(library -> assertThat(credits).contains(library));
      assertThat(credits.lines().dropWhile(line -> !line.startsWith("Package")).skip(1))
          .isNotEmpty()
          .allSatisfy(
              line ->
                  assertThat(
                          jar.getInputStream(
                              jar.getEntry("META-INF/licenses/" + line.split(" +")[1] + ".txt")))
                      .asString(UTF_8)
                      .containsIgnoringCase("warranties"));
      for (JarEntry entry :
          jar.stream().filter(entry -> entry.getName().endsWith(".class")).toList()) {
        assertThat(jar.getInputStream(entry).readNBytes(8)[7])
            .as("the class version of %s", entry)
            .isLessThanOrEqualTo((byte) 61);
      }
    }
  }

  @Test
  void runsAloneAndLoadsCalciteOnlyForSql() throws Exception {
    Files.copy(Project.JAR, elsewhere.resolve("driver.jar"));
    String logs = Project.LOGS.toString();
    assertThat(
            Project.run(
                elsewhere,
                Project.JAVA,
                "-Xlog:class+load",
                "-jar",
                "driver.jar",
                logs,
                "select count(t:name)"))
        .contains("io.pql.engine")
        .doesNotContain(
            "calcite", "io.pql.engine.language.sql.SqlQuery", "jline", "eclipse", "parquet.format");
    for (String format : List.of("html", "parquet")) {
      assertThat(
              Project.runMerged(
                  elsewhere, Project.JAVA, "-jar", "driver.jar", logs, "-o", "out." + format))
          .matches("wrote [^\n]*\n");
    }
    assertThat(
            Project.run(
                elsewhere,
                Project.JAVA,
                "-jar",
                "driver.jar",
                logs,
                "SELECT MAX(trace_id) + 1 AS n FROM traces",
                "--format=csv"))
        .isEqualTo("n\n37\n");
    try (JarFile jar = new JarFile(Project.JAR.toFile())) {
      assertThat(Project.run(elsewhere, Project.JAVA, "-jar", "driver.jar", "--version").strip())
          .isEqualTo(
              "pql-jdbc "
                  + jar.getManifest().getMainAttributes().getValue("Implementation-Version"));
    }
  }

  @Test
  void speaksUtf8InTheCLocaleAndSurvivesAClosedPipe() throws Exception {
    Files.writeString(
        elsewhere.resolve("run.sh"),
        "set -o pipefail; export LC_ALL=C\n"
            + "\"$1\" -jar \"$2\" \"$3\" \"select 'Żółć' as x, e:*\" --format csv -p shape=flat |"
            + " sed -n 2p | cut -d, -f1\n"
            + "\"$1\" -jar \"$2\" \"$3\" 'MATCH EACH MATCH EACH MATCH EACH MATCH EACH' --format csv"
            + " | head -c 5");
    assertThat(
            Project.run(
                elsewhere,
                "bash",
                "run.sh",
                Project.JAVA,
                Project.JAR.toString(),
                Project.LOGS.toString()))
        .isEqualTo("Żółć\nscope");
  }

  @Test
  void registersNoOtherDriver() throws SQLException {
    try (Connection connection = DriverManager.getConnection(Project.URL)) {
      connection
          .createStatement()
          .executeQuery(
              "SELECT SUM(event_count) FROM traces JOIN variants USING (variant_id, event_count)");
    }
    assertThat(
            DriverManager.drivers()
                .map(driver -> driver.getClass().getName())
                .filter(name -> name.startsWith("io.pql")))
        .containsExactly("io.pql.jdbc.PqlDriver");
  }

  @Test
  void thePublishedPomListsNoBundledLibrary() throws IOException {
    String pom = Files.readString(Project.ROOT.resolve("driver/dependency-reduced-pom.xml"));
    assertThat(
            Pattern.compile("(?s)<dependency>.*?</dependency>")
                .matcher(pom.replaceAll("(?s)<profiles>.*</profiles>", ""))
                .results()
                .map(MatchResult::group))
        .isNotEmpty()
        .allMatch(dependency -> dependency.matches("(?s).*<scope>(test|provided)</scope>.*"));
  }

  @Test
  void leavesNoTemporaryFileWhenItIsTerminated() throws Exception {
    Process process =
        new ProcessBuilder(
                Project.JAVA,
                "-jar",
                Project.JAR.toString(),
                Project.LOGS.toString(),
                "MATCH EACH ".repeat(12),
                "-o",
                elsewhere.resolve("endless.csv").toString())
            .start();
    while (process.isAlive() && elsewhere.toFile().list().length == 0) {
      Thread.sleep(5);
    }
    process.destroy();
    assertThat(process.waitFor()).isEqualTo(128 + 15);
    assertThat(elsewhere).isEmptyDirectory();
  }
}
