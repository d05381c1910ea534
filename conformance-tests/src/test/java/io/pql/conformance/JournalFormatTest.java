package io.pql.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Journals of format 1, as a crash leaves them. Every later release must still recover these. */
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

  private void journal(String state, String removed) throws IOException {
    CRC32C crc = new CRC32C();
    crc.update(NEW.getBytes(UTF_8));
    Files.writeString(
        directory.resolve(".pql-journal"),
        "pql-journal 1\nid 5e\nstate "
            + state
            + "\nreplace "
            + NEW.length()
            + " "
            + Long.toHexString(crc.getValue())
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
