package io.pql.engine.session;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.language.Languages;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.spi.LogCondition;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.language.spi.QueryOptions;
import io.pql.engine.store.LogName;
import io.pql.engine.store.LogSet;
import io.pql.engine.store.NamedLog;
import io.pql.engine.tables.Schemas;
import io.pql.grammar.StatementException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Shows a session's logs through a condition. The view is made once for each version of the files.
 */
final class LogFilter {
  private record View(List<NamedLog> whole, MemoryStorage kept, List<String> warnings) {}

  private final String text;
  private final LogCondition condition;
  private final ZoneId zone;
  private final QueryOptions options;
  private volatile @Nullable View last;

  LogFilter(String text, Languages languages, QueryOptions options) {
    this.text = text;
    this.options = options;
    try {
      for (QueryLanguage language : languages.all()) {
        LogCondition parsed = language.parseCondition(text, languages.all());
        if (parsed != null) {
          this.condition = parsed;
          this.zone = options.zoneOf(language);
          return;
        }
      }
    } catch (StatementException e) {
      throw invalid(e);
    }
    throw new IllegalStateException("no language has conditions");
  }

  /** Its position is not one in the statement that is running. */
  private EngineException invalid(StatementException cause) {
    return new EngineException(
        EngineException.Kind.BAD_ARGUMENT,
        "the property filter is not valid: " + cause.describe("where " + text),
        cause);
  }

  /** Which logs there are depends on the condition, so even their names load them all. */
  LogSet apply(LogSet logs, Execution execution) {
    return new LogSet() {
      @Override
      public List<LogName> names() {
        return view(logs.loadAll(true), execution).names();
      }

      @Override
      public List<NamedLog> loadAll(boolean lenient) {
        return view(logs.loadAll(lenient), execution).logs();
      }

      @Override
      public List<NamedLog> load(LogName name, boolean lenient) {
        return view(logs.loadAll(lenient), execution).load(name, lenient);
      }
    };
  }

  private MemoryStorage view(List<NamedLog> whole, Execution execution) {
    View view = last;
    if (view == null || !view.whole.equals(whole)) {
      Execution own =
          Execution.start(List.of(), zone, execution.cancellation(), execution.threads());
      try {
        List<NamedLog> kept =
            condition
                .keep(
                    new Environment(
                        new MemoryStorage(whole), options, Schemas.ALL_LOGS, Map.of(), own),
                    own)
                .stream()
                .map(log -> new NamedLog(log.name(), log.log().recounted(own.cancellation())))
                .toList();
        view = new View(whole, new MemoryStorage(kept), List.copyOf(own.warnings()));
      } catch (StatementException e) {
        throw invalid(e);
      }
      last = view;
    }
    view.warnings.forEach(
        warning ->
            execution.warn(
                warning.startsWith("line ") ? "the property filter, " + warning : warning));
    return view.kept;
  }
}
