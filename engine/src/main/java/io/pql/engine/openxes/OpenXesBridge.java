package io.pql.engine.openxes;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.language.Languages;
import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.QueryOptions;
import io.pql.engine.result.LogResult;
import io.pql.engine.session.MemoryStorage;
import io.pql.engine.session.ParameterValues;
import io.pql.engine.session.Session;
import io.pql.engine.store.LogName;
import io.pql.engine.store.NamedLog;
import io.pql.grammar.StatementException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.deckfour.xes.model.XLog;
import org.jspecify.annotations.Nullable;

/** Runs PQL over {@code XLog}s in memory. */
public final class OpenXesBridge {
  private OpenXesBridge() {}

  /**
   * Runs a query, with UTC as its zone. The given logs are not changed, and the result shares no
   * attribute with them.
   *
   * @param query a PQL statement that reads
   * @param logs the data source, in order
   * @param parameters a value for each {@code ?}: a String, Number, Boolean, UUID, Date, one of
   *     java.time's dates and times, or null
   * @return the logs of the result
   * @throws IllegalArgumentException if the query is wrong or is a delete; the message says where
   */
  public static List<XLog> query(
      String query, List<? extends XLog> logs, @Nullable Object... parameters) {
    try {
      List<NamedLog> stored = new ArrayList<>();
      for (XLog log : logs) {
        String name = "log " + (stored.size() + 1);
        stored.add(new NamedLog(new LogName(name, name), XLogImport.toLog(log)));
      }
      Session session =
          new Session(new MemoryStorage(stored), Languages.BUILT_IN, "pql", QueryOptions.DEFAULT);
      Command command = session.parse(query);
      if (command.deletes() != null) {
        throw new IllegalArgumentException(
            "the bridge does not change logs; select what should stay instead");
      } else if (command.parameterCount() != parameters.length) {
        throw new IllegalArgumentException(
            "the query has "
                + command.parameterCount()
                + " parameters, but "
                + parameters.length
                + " values were given");
      }
      List<@Nullable Object> values = new ArrayList<>();
      for (Object parameter : parameters) {
        values.add(ParameterValues.of(parameter));
      }
      Execution execution = session.start(command, values, new Cancellation(0));
      LogResult.Logs export = ((LogResult) session.query(command, execution)).export();
      List<XLog> result = new ArrayList<>();
      while (export.hasNext()) {
        XLogBuilder builder = new XLogBuilder(logs);
        export.writeNext(builder);
        result.add(builder.log());
      }
      return result;
    } catch (StatementException e) {
      throw new IllegalArgumentException(e.describe(query), e);
    } catch (EngineException | IOException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }
}
