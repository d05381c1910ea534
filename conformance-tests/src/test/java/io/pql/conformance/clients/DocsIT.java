package io.pql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples in the README and the docs, each on its own copy of the example files. */
class DocsIT {
  private static final Pattern BLOCK =
      Pattern.compile("(?ms)^```(pql|sql|match|jpath|qql|tmql|console|java)\n(.*?)^```");

  @TempDir Path root;

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Project.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Project.ROOT.resolve("README.md"), Project.ROOT.resolve("CONTRIBUTING.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @TestFactory
  List<DynamicTest> everyExampleRuns() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Path page : pages()) {
      BLOCK
          .matcher(Files.readString(page))
          .results()
          .forEach(
              block ->
                  tests.add(
                      DynamicTest.dynamicTest(
                          page.getFileName()
                              + ": "
                              + block.group(2).lines().findFirst().orElseThrow(),
                          () -> {
                            Path home = newHome();
                            switch (block.group(1)) {
                              case "console" -> runSession(home, block.group(2));
                              case "java" -> runJava(home, block.group(2));
                              case "jpath" -> runStatements(home, "nested", block.group(2));
                              default -> runStatements(home, "logs", block.group(2));
                            }
                          })));
    }
    assertThat(tests).hasSizeGreaterThan(30);
    return tests;
  }

  private Path newHome() throws IOException {
    Path home = Files.createTempDirectory(root, "home");

    for (String file :
        List.of(
            "examples/logs/repairs.xes",
            "examples/nested/parts.xes",
            "examples/ontology.txt",
            "examples/Variants.java",
            "examples/orders.csv")) {
      Files.createDirectories(home.resolve(file).getParent());
      Files.copy(Project.ROOT.resolve(file), home.resolve(file));
    }
    Files.createSymbolicLink(home.resolve("pql"), Project.ROOT.resolve("pql"));
    Files.createSymbolicLink(home.resolve("driver"), Project.ROOT.resolve("driver"));
    return home;
  }

  /** Statements are separated by blank lines. Each must find something, and warn of nothing. */
  private static void runStatements(Path home, String folder, String block) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(
                "jdbc:pql:"
                    + home.resolve("examples").resolve(folder)
                    + "?ontology="
                    + home.resolve("examples/ontology.txt"));
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      for (String text : block.split("\n\n")) {
        assertThat(
                statement.execute(text)
                    ? statement.getResultSet().next()
                    : statement.getUpdateCount() > 0)
            .as(text)
            .isTrue();
        assertThat((Throwable) statement.getWarnings()).isNull();
        connection.rollback();
      }
    }
  }

  /** Lines that start with a prompt are run, and the others are what they must print. */
  private static void runSession(Path home, String block) throws IOException, InterruptedException {
    Map<Boolean, String> parts =
        block
            .lines()
            .collect(
                Collectors.partitioningBy(
                    line -> line.startsWith("$ "),
                    Collectors.mapping(
                        line -> line.replaceFirst("^\\$ ", "") + "\n", Collectors.joining())));
    assertThat(Project.run(home, "bash", "-c", "exec 2>&1\n" + parts.get(true) + "true"))
        .isEqualTo(parts.get(false));
  }

  /**
   * A snippet is the body of a main method. OpenXES is not here, so the bridge has a test of its
   * own.
   */
  private static void runJava(Path home, String block) throws IOException, InterruptedException {
    Files.writeString(
        home.resolve("Snippet.java"),
        "import io.pql.jdbc.*; import java.nio.file.*; import java.sql.*;\n"
            + "class Snippet { public static void main(String[] arguments) throws Exception {\n"
            + block
            + "}}");
    assertThat(Project.run(home, Project.JAVA, "-cp", Project.JAR.toString(), "Snippet.java"))
        .isNotBlank();
  }

  @Test
  void theTableOfLanguagesRuns() throws IOException, SQLException {
    List<String> statements =
        Pattern.compile("(?m)\\.md\\) \\| `(.*)` \\|$")
            .matcher(Files.readString(Project.ROOT.resolve("README.md")))
            .results()
            .map(row -> row.group(1))
            .toList();
    assertThat(statements).hasSize(6);
    runStatements(newHome(), "logs", String.join("\n\n", statements));
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Path page : pages()) {
      Pattern.compile("]\\((?!http)([^)#]+\\.\\w+)")
          .matcher(Files.readString(page))
          .results()
          .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
    }
  }

  @Test
  void everyPropertyIsDocumentedWithItsDefault() throws Exception {
    String page = Files.readString(Project.ROOT.resolve("docs/connecting.md"));
    for (DriverPropertyInfo property :
        DriverManager.getDriver(Project.URL).getPropertyInfo(Project.URL, null)) {
      assertThat(page)
          .contains(
              "| `"
                  + property.name
                  + "` |"
                  + (property.value == null ? "" : " `" + property.value + "` |"));
    }
  }
}
