package io.pql.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.exec.LogExport;
import io.pql.engine.exec.QueryResult;
import io.pql.engine.match.MatchResult;
import io.pql.engine.match.Ontology;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.Shape;
import io.pql.engine.store.BlockStore;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.LogBuilder;
import io.pql.engine.store.NamedLog;
import io.pql.engine.xes.LogFiles;
import io.pql.engine.xes.LogHeader;
import io.pql.engine.xes.Oddities;
import io.pql.engine.xes.XesReader;
import io.pql.engine.xes.XesWriter;
import io.pql.grammar.Language;
import io.pql.grammar.MatchBlock;
import io.pql.grammar.Query;
import io.pql.grammar.StatementException;
import io.pql.grammar.TreeStatement;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;

/** Targets for Jazzer. Anything thrown but our own exceptions is a finding. */
public final class Fuzzing {
  private Fuzzing() {}

  /** Reads a log, and runs a statement on it to its last cell. */
  static void run(byte[] document, String statement) {
    try {
      Execution execution =
          Execution.start(
              Collections.nCopies(statement.length(), 1L),
              ZoneId.of("Europe/Warsaw"),
              new Cancellation(2));
      LogBuilder builder = new LogBuilder(new BlockStore.OnHeap());
      LogHeader header =
          XesReader.read(
              () -> LogFiles.unwrap(new ByteArrayInputStream(document)).xml(),
              builder,
              new Oddities(),
              execution.cancellation());
      Dataset data = new Dataset(List.of(new NamedLog("log", builder.build(header, List.of()))));
      TreeStatement parsed = TreeStatement.parse(statement, Language.of(statement));
      Result result =
          parsed instanceof MatchBlock block
              ? new MatchResult(block, data, Ontology.NONE, Shape.TREE, execution)
              : new QueryResult((Query) parsed, data, Shape.TREE, execution);
      for (Cursor rows = result.open(); rows.next(); ) {
        for (int column = 0; column < result.columns().size(); column++) {
          rows.value(column);
        }
      }
      for (LogExport logs = result instanceof QueryResult query ? query.export() : null;
          logs != null && logs.hasNext(); ) {
        logs.writeNext(new XesWriter(OutputStream.nullOutputStream()));
      }
    } catch (StatementException e) {
      e.describe(statement);
    } catch (EngineException | IOException e) {
      // A refusal in our own words is a right answer.
    }
  }

  /** Fuzzes the parsers, and all behind them. */
  public static final class Statements {
    static final byte[] LOG =
        """
        <log><classifier name="c" keys="concept:name x"/><trace><float key="cost:total" value="1"/>
        <event><string key="concept:name" value="a"/><date key="time:timestamp" value="2020-01-01"/><int key="x" value="1"/></event>
        <event><string key="concept:name" value="a"/><string key="x" value="("/><list key="l"><int key="i" value="1"/></list></event>
        </trace><trace/></log>\
        """
            .getBytes(UTF_8);

    public static void fuzzerTestOneInput(byte[] input) {
      run(LOG, new String(input, UTF_8));
    }
  }

  /** Fuzzes the reader, and the store and export behind it. */
  public static final class Logs {
    public static void fuzzerTestOneInput(byte[] input) {
      run(input, "select *, year(e:timestamp)");
    }
  }
}
