package io.pql.engine.session;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.edit.RowSelector;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.language.Languages;
import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryOptions;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.store.LogSet;
import io.pql.engine.tables.Profile;
import io.pql.engine.tables.Schemas;
import io.pql.grammar.Expression;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import io.pql.grammar.WordScanner;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Parses and runs statements on some logs. Any number of threads may use it at once.
 *
 * <p>Whatever fails, here or later in a result, throws a {@link StatementException} if the text is
 * at fault, and otherwise an {@link EngineException}.
 */
public final class Session {
  private final Storage storage;
  private final Languages languages;
  private final String language;
  private final QueryOptions options;
  private final @Nullable LogFilter filter;
  private final Map<String, Object> variables = new ConcurrentHashMap<>();
  private volatile String schema = Schemas.ALL_LOGS;

  /** {@code language} is one of the {@link Languages#names}. */
  public Session(Storage storage, Languages languages, String language, QueryOptions options) {
    this.storage = storage;
    this.languages = languages;
    this.language = language;
    this.options = options;
    this.filter =
        options.filter() == null ? null : new LogFilter(options.filter(), languages, options);
  }

  public Languages languages() {
    return languages;
  }

  public QueryOptions options() {
    return options;
  }

  public Command parse(String text) {
    return languages.parse(text, language);
  }

  /** The offset after the first semicolon outside quotes and comments, or -1. */
  public int endOfStatement(String script) {
    // What is a quote depends on the language, which only the statement itself can tell.
    for (int end = script.indexOf(';') + 1; end > 0; end = script.indexOf(';', end) + 1) {
      String text = script.substring(0, end);
      WordScanner.Quoting quoting = quotingOf(text);
      WordScanner words = new WordScanner(text, 0, quoting);
      int braces = 0;
      while (words.next()) {
        braces += words.word().equals("{") ? 1 : words.word().equals("}") ? -1 : 0;
        if (words.word().equals(";") && (braces <= 0 || quoting != WordScanner.Quoting.BLOCKS)) {
          return words.end();
        }
      }
    }
    return -1;
  }

  private WordScanner.Quoting quotingOf(String text) {
    try {
      return languages.of(text, language).quoting();
    } catch (StatementException e) {
      // Running it will say what is wrong.
      return WordScanner.Quoting.PLAIN;
    }
  }

  /** Loads the logs as they are now. */
  public Profile profile(Execution execution) {
    return storage.read(
        execution,
        logs ->
            new Profile(
                (filter == null ? logs : filter.apply(logs, execution)).loadAll(false),
                options.classifier(),
                execution));
  }

  /** Starts a run of a statement, with {@link ParameterValues#of a value} for each parameter. */
  public Execution start(
      Command command, List<@Nullable Object> parameters, Cancellation cancellation) {
    List<@Nullable Object> adapted = new ArrayList<>();
    for (Object parameter : parameters) {
      adapted.add(command.language().adapt(parameter));
    }
    return Execution.start(
        adapted, options.zoneOf(command.language()), cancellation, options.threads());
  }

  /** Starts work that is no statement. */
  public Execution start(Cancellation cancellation) {
    return Execution.start(List.of(), ZoneOffset.UTC, cancellation, options.threads());
  }

  /** Plans a statement that reads, on the logs as they are now. */
  public Result query(Command command, Execution execution) {
    ParsedStatement.Reading query = (ParsedStatement.Reading) command.statement();
    return read(execution, environment -> query.plan(environment, execution));
  }

  /** The one text that a statement must give; {@code what} names it in the failure. */
  public String onlyText(Command command, String what, Execution execution) {
    Result result = query(command, execution);
    Cursor rows = result.open();
    if (result.columns().size() == 1
        && rows.next()
        && rows.value(0) instanceof String text
        && !rows.next()) {
      return text;
    }
    throw new EngineException(EngineException.Kind.BAD_VALUE, what + " must be one string");
  }

  /** Runs {@code work} on the logs as they are now. */
  public <T> T read(Execution execution, Function<Environment, T> work) {
    return storage.read(execution, logs -> work.apply(environment(logs, execution)));
  }

  private Environment environment(LogSet logs, Execution execution) {
    return new Environment(
        filter == null ? logs : filter.apply(logs, execution),
        options,
        schema,
        variables,
        execution);
  }

  /**
   * Runs a statement that deletes, and returns how many components went.
   *
   * @param mustBeBounded whether to refuse one that has neither a condition nor a limit
   */
  public long delete(Command command, boolean mustBeBounded, Execution execution) {
    ParsedStatement.Deleting delete = (ParsedStatement.Deleting) command.statement();
    if (filter != null) {
      throw new EngineException(
          EngineException.Kind.READ_ONLY,
          "a connection with a filter is read-only; nothing was deleted");
    } else if (storage.isReadOnly()) {
      throw new EngineException(
          EngineException.Kind.READ_ONLY, "the connection is read-only; nothing was deleted");
    } else if (mustBeBounded && delete.isUnbounded()) {
      throw new EngineException(
          EngineException.Kind.UNSAFE_DELETE,
          "this delete has neither where nor limit, and was not run: some tools end a statement at"
              + " a blank line. To delete every "
              + delete.scope()
              + ", add 'where true' or set safeDelete=false");
    }
    return storage.delete(selectorOf(delete), execution);
  }

  /** What a delete removes from whichever logs it is given. */
  public RowSelector selectorOf(ParsedStatement.Deleting delete) {
    return new RowSelector() {
      @Override
      public Scope scope() {
        return delete.scope();
      }

      @Override
      public BitSet rows(LogSet logs, Execution execution) {
        return delete.rows(environment(logs, execution), execution);
      }
    };
  }

  /** The names of the result columns that hold the classifier's attributes. */
  public List<String> classifierColumns(String classifier, Execution execution) {
    Expression.Reference reference =
        new Expression.Reference(
            new Position(1, 1), 0, Scope.EVENT, Expression.Form.CLASSIFIER, classifier);
    return read(
        execution,
        environment -> {
          Fields fields = new Fields(environment.allLogs(), execution);
          fields.activity(classifier);
          return fields.expand(reference).stream().map(Field::label).toList();
        });
  }

  /** Lets go of the variables and ends the threads. Statements must have been cancelled. */
  public void close() {
    variables.clear();
    options.threads().close();
  }

  /** The schema of tables that are named without one. */
  public String schema() {
    return schema;
  }

  public void setSchema(String name) {
    schema = name;
  }
}
