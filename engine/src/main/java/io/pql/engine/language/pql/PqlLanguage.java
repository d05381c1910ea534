package io.pql.engine.language.pql;

import io.pql.engine.Execution;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.Worker;
import io.pql.engine.language.spi.Embedded;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.spi.LogCondition;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.result.Result;
import io.pql.engine.store.Split;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import io.pql.grammar.WordScanner;
import io.pql.grammar.pql.Query;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** PQL, ProcessM's Process Query Language. */
public final class PqlLanguage implements QueryLanguage {
  /** The clauses that no parenthesis of SQL starts with, unless it follows FILTER or OVER. */
  private static final Set<String> OWN_OPENERS =
      Set.of("where", "group", "limit", "offset", "delete");

  private static final Set<String> SHARED_OPENERS = Set.of("select", "SELECT", "order", ")");

  @Override
  public String name() {
    return "pql";
  }

  @Override
  public boolean claims(String text) {
    return true;
  }

  @Override
  public ParsedStatement parse(String text, List<QueryLanguage> languages) {
    InnerStatements inner = InnerStatements.of(text, languages);
    Query query = inner.parseRest();
    return query.delete() == null
        ? new Select(query, inner)
        : new Delete(query, inner, query.delete());
  }

  @Override
  public LogCondition parseCondition(String condition, List<QueryLanguage> languages) {
    String text = "where " + condition;
    InnerStatements inner = InnerStatements.of(text, languages);
    Query query = inner.parseRest();
    if (!query.equals(
        new Query(List.of(), null, query.where(), List.of(), List.of(), List.of(), List.of(), 0))) {
      throw StatementException.meaning(
          new Position(1, 1),
          "this must be only a condition, without ?, group by, order by, limit or offset");
    }
    return (environment, execution) -> {
      PqlPlan plan = Analyzer.analyze(query, inner, environment, execution);
      return new TreeFilter(plan.where(), Split.WHOLE, new Worker(plan.data(), execution))
          .keptLogs();
    };
  }

  @Override
  public @Nullable Embedded parseEmbedded(
      String text, int open, Embedded.Place place, List<QueryLanguage> languages) {
    WordScanner words = new WordScanner(text, open + 1, WordScanner.Quoting.BRACKETS);
    words.next();
    String first = words.word();
    if (place == Embedded.Place.CHOICE
        || (!OWN_OPENERS.contains(first) && !SHARED_OPENERS.contains(first))) {
      return null;
    }
    int close = Embedded.closing(text, open, WordScanner.Quoting.BRACKETS);
    boolean scoped = false;
    for (; words.start() < close; words.next()) {
      if (words.isFrom()) {
        return null;
      }
      scoped |= words.isScoped();
      words = Embedded.pastChoice(words, text);
    }
    // SQL has its own (select 1), FILTER (where ...) and OVER (order by ...).
    boolean ours =
        scoped
            || (place == Embedded.Place.TABLE && !first.equals("SELECT"))
            || (place == Embedded.Place.PERHAPS_TABLE && OWN_OPENERS.contains(first));
    try {
      return ours && close >= 0 ? Embedded.parse(this, text, open, close, languages) : null;
    } catch (StatementException e) {
      if (!scoped && first.equals("select")) {
        // Such as (select 1 as a union all select 2).
        return null;
      }
      throw e;
    }
  }

  @Override
  public Set<String> functionNames() {
    return Functions.TABLE.names();
  }

  @Override
  public List<String> columnNames(String spelling) {
    return Labels.ofSpelling(spelling);
  }

  @Override
  public List<String> keywords() {
    List<String> words = new ArrayList<>(functionNames());
    words.addAll(
        List.of(
            "select delete where group order by limit offset asc desc as and or not in is like matches true false null log trace event"
                .split(" ", -1)));
    return words;
  }

  private record Select(Query query, InnerStatements inner) implements ParsedStatement.Reading {
    @Override
    public int parameterCount() {
      return query.parameterCount();
    }

    @Override
    public Result plan(Environment environment, Execution execution) {
      return new QueryResult(
          Analyzer.analyze(query, inner, environment, execution),
          environment.options().shape(),
          execution);
    }
  }

  private record Delete(Query query, InnerStatements inner, Scope scope)
      implements ParsedStatement.Deleting {
    @Override
    public int parameterCount() {
      return query.parameterCount();
    }

    @Override
    public boolean isUnbounded() {
      // A limit of a lower scope, as in "delete trace limit e:1", spares nothing.
      return query.where() == null
          && query.limits().stream().allMatch(limit -> limit.scope().isBelow(scope));
    }

    @Override
    public BitSet rows(Environment environment, Execution execution) {
      PqlPlan plan = Analyzer.analyze(query, inner, environment, execution);
      return new ResultTree(plan, Split.WHOLE, new Worker(plan.data(), execution)).rowsAt(scope);
    }
  }
}
