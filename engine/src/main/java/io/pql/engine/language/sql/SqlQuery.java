package io.pql.engine.language.sql;

import io.pql.engine.Execution;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.result.Result;
import io.pql.grammar.StatementException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A parsed SQL query. */
final class SqlQuery implements ParsedStatement.Reading {

  private final SplitText text;

  private final SqlSource source;

  /** The tree from the check of the syntax, until a plan takes it: planning changes a tree. */
  private final AtomicReference<@Nullable SqlNode> unused = new AtomicReference<>();

  private SqlQuery(SplitText text) {
    this.text = text;
    this.source = new SqlSource(text.sql());
  }

  /** Checks the syntax, or throws a {@link StatementException}. */
  static ParsedStatement parse(String text, List<QueryLanguage> languages) {
    Preloading.begin();
    SqlQuery query = new SqlQuery(new SplitText(text, languages));
    try {
      query.unused.set(Dialect.parse(query.source.sql()));
    } catch (StatementException e) {
      Preloading.await();
      throw query.source.relocated(e);
    }
    return query;
  }

  @Override
  public int parameterCount() {
    return text.parameterCount();
  }

  /** Plans the query, which loads the logs of the tables that it names. */
  @Override
  public Result plan(Environment environment, Execution execution) {
    Map<String, Result> embedded = new HashMap<>();
    for (SplitText.Part part : text.embedded()) {
      embedded.put(
          part.table(),
          environment.plan(
              part.command(),
              execution
                  .parameters()
                  .subList(
                      part.firstParameter(),
                      part.firstParameter() + part.command().parameterCount()),
              execution));
    }
    List<@Nullable Object> parameters = new ArrayList<>();
    text.sqlParameters().forEach(index -> parameters.add(execution.parameters().get(index)));
    SourceCatalog tables = new SourceCatalog(environment.schemas(), embedded);
    try {
      SqlNode statement =
          Objects.requireNonNullElseGet(unused.getAndSet(null), () -> Dialect.parse(source.sql()));
      return new QueryPlanner(tables, source, environment, execution).plan(statement, parameters);
    } catch (RuntimeException | AssertionError | LinkageError e) {
      RuntimeException reworded = SqlErrors.whilePlanning(e, tables, source.sql());
      throw reworded instanceof StatementException fault ? source.relocated(fault) : reworded;
    } finally {
      Preloading.await();
    }
  }
}
