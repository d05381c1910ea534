package io.pql.spark;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.Threads;
import io.pql.engine.catalog.DiskCache;
import io.pql.engine.catalog.Source;
import io.pql.engine.format.Formats;
import io.pql.engine.format.spi.LogFormat;
import io.pql.engine.language.Languages;
import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryOptions;
import io.pql.engine.result.Result;
import io.pql.engine.result.RowShape;
import io.pql.engine.session.MemoryStorage;
import io.pql.engine.session.Session;
import io.pql.engine.store.NamedLog;
import io.pql.engine.tables.TableKind;
import io.pql.grammar.StatementException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * What a user has asked to load.
 *
 * @param options by their keys as the docs spell them
 * @param now the time of the statement, which all tasks share
 */
record Request(Map<String, String> options, Instant now) implements Serializable {
  private static final List<String> KEYS =
      List.of(
          "path",
          "table",
          "query",
          "language",
          "shape",
          "timeZone",
          "classifier",
          "ontology",
          "recursive",
          "cacheDir",
          "cacheSize",
          "partitionEvents");

  static Request of(CaseInsensitiveStringMap given) {
    Map<String, String> options = new TreeMap<>();
    List<String> keys =
        Stream.concat(KEYS.stream(), Formats.BUILT_IN.options().stream().map(LogFormat.Option::key))
            .toList();
    given.forEach(
        (key, value) ->
            options.put(
                keys.stream()
                    .filter(key::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new IllegalArgumentException(
                                "there is no option " + key + "; there are " + keys)),
                value));
    if (!options.containsKey("path")
        || (options.containsKey("table") && options.containsKey("query"))) {
      throw new IllegalArgumentException(
          "give load one directory or log, and at most one of the options table and query");
    }
    Request request = new Request(options, Instant.ofEpochMilli(System.currentTimeMillis()));
    request.table();
    return request;
  }

  Path path() {
    String path = requireNonNull(options.get("path"));
    if (path.matches("(?!file:)\\w\\w+:/.*")) {
      throw new IllegalArgumentException(
          path
              + " is not a local path; mount the logs where every machine sees them under the same"
              + " one");
    }
    return Path.of(path.replaceFirst("^file:(//)?", "")).toAbsolutePath();
  }

  /** Null for a statement. */
  @Nullable TableKind table() {
    String name = options.getOrDefault("table", "event_log");
    return options.containsKey("query")
        ? null
        : Arrays.stream(TableKind.values())
            .filter(kind -> kind.tableName().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there is no table "
                            + name
                            + "; there are "
                            + Arrays.stream(TableKind.values())
                                .map(TableKind::tableName)
                                .toList()));
  }

  /** The statement, or that which reads all of the table. */
  String statement() {
    TableKind table = table();
    return table == null
        ? requireNonNull(options.get("query"))
        : "SELECT * FROM " + table.tableName();
  }

  /** A log with more events is read in several partitions. */
  long partitionEvents() {
    return Math.max(1, Long.parseLong(options.getOrDefault("partitionEvents", "10000000")));
  }

  /** Spark gives each task one core. */
  Execution newExecution() {
    return Execution.start(List.of(), ZoneOffset.UTC, new Cancellation(0), Threads.NONE);
  }

  private @Nullable Path cacheDirectory() {
    String directory = options.get("cacheDir");
    return directory == null
        ? DiskCache.defaultDirectory()
        : directory.equalsIgnoreCase("none") ? null : Path.of(directory);
  }

  /** Reads nothing, and never writes beside the logs. */
  Source open(Path path) {
    Map<String, String> ofFormats = new HashMap<>(options);
    ofFormats.keySet().removeAll(KEYS);
    Path cache = cacheDirectory();
    long capacity = Long.parseLong(options.getOrDefault("cacheSize", "2048")) << 20;
    try {
      Source source =
          new Source(
              path,
              new Source.Options(
                  Boolean.parseBoolean(options.get("recursive")),
                  false,
                  cache == null ? null : new DiskCache(cache, capacity),
                  Formats.BUILT_IN.with(ofFormats)));
      source.setReadOnly(true);
      return source;
    } catch (IOException e) {
      throw EngineException.io("cannot open " + path, e);
    }
  }

  /** Plans a statement on some logs. */
  Result plan(
      List<NamedLog> logs, String text, List<@Nullable Object> parameters, Execution execution) {
    String zone = options.get("timeZone");
    String ontology = options.get("ontology");
    RowShape shape =
        RowShape.valueOf(options.getOrDefault("shape", "flat").toUpperCase(Locale.ROOT));
    QueryOptions choices =
        new QueryOptions(
            shape,
            false,
            zone == null ? null : ZoneId.of(zone),
            ontology == null ? null : Path.of(ontology),
            cacheDirectory(),
            null,
            options.get("classifier"),
            Threads.NONE);
    Session session =
        new Session(
            new MemoryStorage(logs),
            Languages.BUILT_IN,
            table() == null ? options.getOrDefault("language", Languages.AUTO) : "sql",
            choices);
    try {
      Command command = session.parse(text);
      if (!(command.statement() instanceof ParsedStatement.Reading)
          || command.parameterCount() != parameters.size()) {
        throw new IllegalArgumentException("the option query must only read, and have no ?");
      }
      return session.query(
          command,
          new Execution(
              parameters,
              choices.zoneOf(command.language()),
              now,
              execution.cancellation(),
              Threads.NONE,
              execution.warnings()));
    } catch (StatementException e) {
      throw new IllegalArgumentException(e.describe(text), e);
    }
  }
}
