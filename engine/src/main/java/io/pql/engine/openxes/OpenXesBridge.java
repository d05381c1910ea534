package io.pql.engine.openxes;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.exec.LogExport;
import io.pql.engine.exec.QueryResult;
import io.pql.engine.result.Shape;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.NamedLog;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Query;
import io.pql.grammar.StatementException;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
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
   * @param parameters a value for each {@code ?}: a String, Number, Boolean, UUID, Instant, Date or
   *     null
   * @return the logs of the result
   * @throws IllegalArgumentException if the query is wrong or is a delete; the message says where
   */
  public static List<XLog> query(
      String query, List<? extends XLog> logs, @Nullable Object... parameters) {
    try {
      Query parsed = Query.parse(query);
      if (parsed.delete() != null) {
        throw new IllegalArgumentException(
            "the bridge does not change logs; select what should stay instead");
      } else if (parsed.parameterCount() != parameters.length) {
        throw new IllegalArgumentException(
            "the query has "
                + parsed.parameterCount()
                + " parameters, but "
                + parameters.length
                + " values were given");
      }
      List<@Nullable Object> values = new ArrayList<>();
      for (Object parameter : parameters) {
        values.add(valueOf(parameter));
      }
      List<NamedLog> stored = new ArrayList<>();
      for (XLog log : logs) {
        stored.add(new NamedLog("log " + (stored.size() + 1), XLogImport.toLog(log)));
      }
      LogExport export =
          new QueryResult(
                  parsed,
                  new Dataset(stored),
                  Shape.TREE,
                  Execution.start(values, ZoneOffset.UTC, new Cancellation(0)))
              .export();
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

  @SuppressWarnings("JavaUtilDate") // OpenXES has its timestamps as dates.
  private static @Nullable Object valueOf(@Nullable Object parameter) {
    if (parameter instanceof java.util.Date date) {
      return Instant.ofEpochMilli(date.getTime());
    } else if (parameter instanceof Integer
        || parameter instanceof Short
        || parameter instanceof Byte) {
      return ((Number) parameter).longValue();
    } else if (parameter == null || Kinds.of(parameter) != Kinds.NULL) {
      return parameter;
    } else if (parameter instanceof Number number) {
      return number.doubleValue();
    }
    throw new IllegalArgumentException("a parameter cannot be a " + parameter.getClass().getName());
  }
}
