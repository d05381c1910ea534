package io.pql.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Journals of each format, as a crash leaves them. Every later release must still recover these.
 */
class JournalFormatTest {
  private static final String OLD = Xes.log(Xes.trace("old"));
  private static final String NEW = Xes.log();

  @TempDir Path root;
  private Path directory;

  @BeforeEach
  void crashHalfwayThroughASwap() throws IOException {
    directory = Files.createDirectories(root.resolve("logs/sub")).getParent();
    Files.writeString(directory.resolve("sub/a b.xes"), NEW);
    Files.writeString(directory.resolve("sub/.pql-5e-0.old"), OLD);
    Files.writeString(directory.resolve(".pql-5e-1.old"), OLD);
    Files.writeString(directory.resolve(".pql-lock"), "");
  }

  private static String replacement() {
    CRC32C crc = new CRC32C();
    crc.update(NEW.getBytes(UTF_8));
    return "replace " + NEW.length() + " " + Long.toHexString(crc.getValue());
  }

  private void journal(String state, String removed) throws IOException {
    Files.writeString(
        directory.resolve(".pql-journal"),
        "pql-journal 1\nid 5e\nstate "
            + state
            + "\n"
            + replacement()
            + " sub%2Fa+b.xes\nremove "
            + removed
            + "\nend\n");
  }

  @Test
  void aSwapIsUndoneEvenFromASubdirectory() throws Exception {
    journal("SWAPPING", "b.xes");
    assertThat(Sql.lines(directory.resolve("sub"), "select t:name")).containsExactly("old");
    assertThat(directory.resolve("b.xes")).hasContent(OLD);
    assertThat(Fixtures.names(directory)).containsExactly("b.xes", "sub");
    assertThat(Fixtures.names(directory.resolve("sub"))).containsExactly("a b.xes");
  }

  @Test
  void aWriterBelowAJournalOfFormat1SettlesItFirst() throws Exception {
    journal("SWAPPING", "b.xes");
    try (Connection connection = Sql.connect(directory.resolve("sub"))) {
      assertThat(Sql.update(connection, "delete trace where t:name = 'old'")).isOne();
    }
    assertThat(Sql.lines(directory, "select t:name")).containsExactly("old");
    assertThat(Fixtures.names(directory)).containsExactly("b.xes", "sub");
  }

  @ParameterizedTest
  @ValueSource(strings = {"SWAPPING", "COMMITTED"})
  void inFormat2TheFirstFolderDecidesForAll(String state) throws Exception {
    Files.move(directory.resolve(".pql-5e-1.old"), directory.resolve(".pql-5e-0.old"));
    Files.writeString(
        directory.resolve(".pql-journal"),
        "pql-journal 2\nid 5e\nstate " + state + "\nfolder .\nfolder sub\nremove b.xes\nend\n");
    Files.writeString(
        directory.resolve("sub/.pql-journal"),
        "pql-journal 2\nid 5e\nstate SWAPPING\nfolder ..\nfolder .\n"
            + replacement()
            + " a+b.xes\nend\n");
    boolean undone = state.equals("SWAPPING");
    Sql.lines(directory.resolve("sub"), "");
    assertThat(directory.resolve("sub/a b.xes")).hasContent(undone ? OLD : NEW);
    assertThat(Fixtures.names(directory))
        .isEqualTo(undone ? List.of("b.xes", "sub") : List.of("sub"));
    assertThat(Fixtures.names(directory.resolve("sub"))).containsExactly("a b.xes");
  }

  @Test
  void aCommitIsFinished() throws Exception {
    journal("COMMITTED", "b.xes");
    assertThat(Sql.lines(directory, "select t:name")).isEmpty();
    assertThat(directory.resolve("sub/a b.xes")).hasContent(NEW);
    assertThat(Fixtures.names(directory)).containsExactly("sub");
    assertThat(Fixtures.names(directory.resolve("sub"))).containsExactly("a b.xes");
  }

  @Test
  void aFileThatWasReplacedSinceTheCrashIsNotOverwritten() throws Exception {
    journal("SWAPPING", "b.xes");
    Files.writeString(directory.resolve("b.xes"), Xes.log(Xes.trace("newer")));
    assertThat(Sql.lines(directory, "select t:name")).containsExactly("newer");
    assertThat(directory.resolve("b.xes.before-delete-5e")).hasContent(OLD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"..%2Fb.xes", "sub%2F..%2F..%2Fb.xes", "out%2Fb.xes", ".profile"})
  void aJournalCanNameOnlyLogsOfItsOwnSource(String name) throws Exception {
    Files.createSymbolicLink(directory.resolve("out"), root);
    Files.writeString(root.resolve(".pql-5e-1.old"), "planted");
    journal("SWAPPING", name);
    assertThat(Sql.fails("22", () -> Sql.lines(directory, "")).getMessage())
        .contains("journal", "nothing was changed");
    assertThat(Fixtures.names(root)).containsExactly(".pql-5e-1.old", "logs");
    assertThat(directory.resolve(".profile")).doesNotExist();
  }
}
