package io.pql.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.edit.RowSelector;
import io.pql.engine.format.Formats;
import io.pql.engine.format.LogFiles;
import io.pql.engine.language.Languages;
import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryOptions;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.RowShape;
import io.pql.engine.session.MemoryStorage;
import io.pql.engine.session.Session;
import io.pql.engine.session.Storage;
import io.pql.engine.store.BlockStore;
import io.pql.engine.store.LogBuilder;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogName;
import io.pql.engine.store.NamedLog;
import io.pql.engine.store.Split;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Logs in memory, and statements on them. */
public final class TestLogs {
  private TestLogs() {}

  public static Execution execution() {
    return Execution.start(List.of(), ZoneOffset.UTC, new Cancellation(0), Threads.NONE);
  }

  public static NamedLog read(String name, byte[] document) throws IOException {
    LogBuilder builder = new LogBuilder(new BlockStore.OnHeap());
    Oddities oddities = new Oddities();
    LogHeader header =
        Formats.BUILT_IN
            .of(name)
            .read(
                () -> LogFiles.unwrap(new ByteArrayInputStream(document)).document(),
                builder,
                oddities,
                new Cancellation(0));
    return new NamedLog(new LogName(name, name), builder.build(header, oddities.warnings()));
  }

  /** A log whose events are named by the letters of its traces, and count up in n. */
  public static NamedLog of(String name, List<String> traces) throws IOException {
    StringBuilder xml = new StringBuilder("<log><string key='concept:name' value='" + name + "'/>");
    int events = 0;
    for (String trace : traces) {
      xml.append("<trace><string key='concept:name' value='t" + events + "'/>");
      for (char activity : trace.toCharArray()) {
        xml.append("<event><string key='concept:name' value='" + activity + "'/>")
            .append("<int key='n' value='" + events++ + "'/></event>");
      }
      xml.append("</trace>");
    }
    return read(name, (xml + "</log>").getBytes(UTF_8));
  }

  /** So many random traces of up to five of the letters a to c. */
  public static List<String> randomTraces(int count) {
    Random random = new Random(count);
    return IntStream.range(0, count)
        .mapToObj(
            trace ->
                random
                    .ints(random.nextInt(6), 'a', 'd')
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining()))
        .toList();
  }

  public static Session session(Storage storage, RowShape shape) {
    return new Session(
        storage,
        Languages.BUILT_IN,
        Languages.AUTO,
        new QueryOptions(shape, false, null, null, null, null, null, Threads.NONE));
  }

  public static Result query(Session session, String text) {
    Command command = session.parse(text);
    return session.query(command, session.start(command, List.of(), new Cancellation(0)));
  }

  public static List<List<Object>> rows(Result result, Split split) {
    List<List<Object>> rows = new ArrayList<>();
    for (Cursor cursor = result.open(split); cursor.next(); ) {
      rows.add(IntStream.range(0, result.columns().size()).mapToObj(cursor::value).toList());
    }
    return rows;
  }

  /** A delete in PQL. */
  public static RowSelector delete(String text) {
    Session session =
        new Session(
            new MemoryStorage(List.of()), Languages.BUILT_IN, Languages.AUTO, QueryOptions.DEFAULT);
    return session.selectorOf((ParsedStatement.Deleting) session.parse(text).statement());
  }
}
