package io.pql.engine.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.TestLogs;
import io.pql.engine.catalog.DiskCache;
import io.pql.engine.catalog.Source;
import io.pql.engine.format.Formats;
import io.pql.engine.format.spi.Document;
import io.pql.engine.format.spi.LogFormat;
import io.pql.engine.result.RowShape;
import io.pql.engine.store.LogHandler;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.Split;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A format is one class, and is then listed, cached and queried like any other. */
class FormatSeamTest {
  /** A trace on each line, with its activities between separators. */
  private record Lines(String separator) implements LogFormat {
    @Override
    public String name() {
      return "plain text";
    }

    @Override
    public List<String> suffixes() {
      return List.of(".lines");
    }

    @Override
    public List<Option> options() {
      return List.of(new Option("separator", "What stands between activities"));
    }

    @Override
    public LogFormat with(Map<String, String> values) {
      return new Lines(values.getOrDefault("separator", separator));
    }

    @Override
    public LogHeader read(
        Document document, LogHandler handler, Oddities oddities, Cancellation cancellation)
        throws IOException {
      LogHandler.KeyHandler name = handler.key(Scope.EVENT, "concept:name");
      try (InputStream in = document.open()) {
        for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
          for (String activity : line.split(separator)) {
            name.text(Kinds.STRING, activity.getBytes(UTF_8), 0, activity.length());
            handler.endEvent();
          }
          handler.endTrace();
        }
      }
      return new LogHeader.Builder().build();
    }
  }

  @TempDir Path directory;

  private Session open(Map<String, String> options) throws IOException {
    Formats formats = new Formats(List.of(Formats.XES, new Lines(" "))).with(options);
    DiskCache cache = new DiskCache(directory.resolve("cache"), Long.MAX_VALUE);
    return TestLogs.session(
        new FileStorage(directory, new Source.Options(false, false, cache, formats), false),
        RowShape.FLAT);
  }

  @Test
  void readsByItsOptionsAndRefusesToDelete() throws IOException {
    Path file = Files.writeString(directory.resolve("shop.lines"), "a b,c\nd e\n");
    String count = "SELECT COUNT(*) FROM shop.events";
    assertThat(TestLogs.rows(TestLogs.query(open(Map.of("formats", "lines")), count), Split.WHOLE))
        .containsExactly(List.of(4L));
    Session session = open(Map.of("formats", "xes,lines", "separator", ","));
    assertThat(TestLogs.rows(TestLogs.query(session, count), Split.WHOLE))
        .containsExactly(List.of(3L));
    assertThatThrownBy(
            () -> session.delete(session.parse("delete trace"), false, TestLogs.execution()))
        .hasMessageContaining("shop.lines is plain text, which cannot be deleted from");
    assertThat(file).hasContent("a b,c\nd e\n");
  }
}
