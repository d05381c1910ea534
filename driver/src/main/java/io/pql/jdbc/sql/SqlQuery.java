package io.pql.jdbc.sql;

import io.pql.engine.Execution;
import io.pql.engine.result.Result;
import io.pql.engine.tables.Schemas;
import io.pql.grammar.StatementException;
import io.pql.grammar.TreeStatement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A parsed SQL query. */
public final class SqlQuery {
  /** Answers a PQL or MATCH statement that stands in parentheses. */
  public interface TreeRunner {
    Result run(TreeStatement statement, List<@Nullable Object> parameters);
  }

  private final SplitText text;

  private SqlQuery(SplitText text) {
    this.text = text;
  }

  /** Checks the syntax, or throws a {@link StatementException}. */
  public static SqlQuery parse(String text) {
    SplitText split = new SplitText(text);
    Dialect.parse(split.sql());
    return new SqlQuery(split);
  }

  public int parameterCount() {
    return text.parameterCount();
  }

  /** Plans the query, which loads the logs of the tables that it names. */
  public Result run(Schemas schemas, String defaultSchema, Execution execution, TreeRunner runner) {
    Map<String, Result> embedded = new HashMap<>();
    for (SplitText.Embedded part : text.embedded()) {
      embedded.put(
          part.table(),
          runner.run(
              part.statement(),
              execution
                  .parameters()
                  .subList(
                      part.firstParameter(),
                      part.firstParameter() + part.statement().parameterCount())));
    }
    List<@Nullable Object> parameters = new ArrayList<>();
    text.sqlParameters().forEach(index -> parameters.add(execution.parameters().get(index)));
    try {
      // Parsed again, because validation changes the tree.
      SqlNode statement = ParameterBinder.bind(Dialect.parse(text.sql()), parameters);
      return new QueryPlanner(
              SourceCatalog.of(schemas, embedded), defaultSchema, text.sql(), execution)
          .plan(statement);
    } catch (RuntimeException | AssertionError | LinkageError e) {
      throw SqlErrors.whilePlanning(e);
    }
  }
}
