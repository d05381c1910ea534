package io.pql.engine.language.spi;

import io.pql.engine.Execution;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.result.Result;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.LogSet;
import io.pql.engine.tables.Schemas;
import io.pql.engine.value.Dictionaries;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one statement is planned against: a snapshot of the logs, and the connection's choices. */
public final class Environment {
  private final LogSet logs;
  private final QueryOptions options;
  private final String defaultSchema;
  private final Dictionaries dictionaries = new Dictionaries();
  private final Schemas schemas;
  private final Map<String, Object> variables;

  public Environment(
      LogSet logs,
      QueryOptions options,
      String defaultSchema,
      Map<String, Object> variables,
      Execution execution) {
    this.variables = variables;
    this.logs = logs;
    this.options = options;
    this.defaultSchema = defaultSchema;
    this.schemas = new Schemas(logs, dictionaries, options.classifier(), execution);
  }

  /** Loads every log. */
  public Dataset allLogs() {
    return new Dataset(logs.loadAll(false), dictionaries);
  }

  /** The same logs as tables, each loaded when a table of it is opened. */
  public Schemas schemas() {
    return schemas;
  }

  public String defaultSchema() {
    return defaultSchema;
  }

  /** What statements keep for later ones of their connection, by name. Any thread may change it. */
  public Map<String, Object> variables() {
    return variables;
  }

  public QueryOptions options() {
    return options;
  }

  /** What one pass over a relational plan works in. */
  public Workspace newWorkspace(Execution execution) {
    return new Workspace(
        dictionaries,
        execution.cancellation(),
        Workspace.DEFAULT_BUDGET,
        options.scratchDirectory());
  }

  /** Reads the connection's file of activity types, if it has one. */
  public Ontology ontology() {
    return options.ontology() == null ? Ontology.NONE : Ontology.read(options.ontology());
  }

  public Dictionaries dictionaries() {
    return dictionaries;
  }

  /**
   * Plans a statement that reads, or a part of one, with its parameters and its language's zone.
   */
  public Result plan(Command command, List<@Nullable Object> parameters, Execution whole) {
    List<@Nullable Object> adapted = new ArrayList<>();
    for (Object parameter : parameters) {
      adapted.add(command.language().adapt(parameter));
    }
    return ((ParsedStatement.Reading) command.statement())
        .plan(this, whole.part(adapted, options.zoneOf(command.language())));
  }
}
