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
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A parsed SQL query. */
final class SqlQuery implements ParsedStatement.Reading {

  private final SplitText text;

  private SqlQuery(SplitText text) {
    this.text = text;
  }

  /** Checks the syntax, or throws a {@link StatementException}. */
  static ParsedStatement parse(String text, List<QueryLanguage> languages) {
    SplitText split = new SplitText(text, languages);
    Dialect.parse(split.sql());
    return new SqlQuery(split);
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
    try {
      // Parsed again, because validation changes the tree.
      SqlNode statement = ParameterBinder.bind(Dialect.parse(text.sql()), parameters);
      return new QueryPlanner(
              SourceCatalog.of(environment.schemas(), embedded),
              environment.defaultSchema(),
              text.sql(),
              execution)
          .plan(statement);
    } catch (RuntimeException | AssertionError | LinkageError e) {
      throw SqlErrors.whilePlanning(e);
    }
  }
}
