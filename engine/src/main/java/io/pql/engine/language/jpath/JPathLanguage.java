package io.pql.engine.language.jpath;

import io.pql.engine.Execution;
import io.pql.engine.language.spi.Embedded;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.result.Result;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.WordScanner;
import io.pql.grammar.jpath.JPathExpression;
import io.pql.grammar.jpath.JPathExpression.Call;
import io.pql.grammar.jpath.JPathExpression.Statement;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** JPath: paths that reach inside lists and nested attributes. */
public final class JPathLanguage implements QueryLanguage {
  @Override
  public String name() {
    return "jpath";
  }

  @Override
  public boolean claims(String text) {
    return WordScanner.startsPath(text, 0);
  }

  @Override
  public ParsedStatement parse(String text, List<QueryLanguage> languages) {
    return new Parsed(Statement.parse(text));
  }

  @Override
  public @Nullable Embedded parseEmbedded(
      String text, int open, Embedded.Place place, List<QueryLanguage> languages) {
    int close =
        place != Embedded.Place.OTHER && WordScanner.startsPath(text, open + 1)
            ? Embedded.closing(text, open, quoting())
            : -1;
    Embedded part;
    try {
      part = close < 0 ? null : Embedded.parse(this, text, open, close, languages);
    } catch (StatementException e) {
      if (place != Embedded.Place.CHOICE
          && text.substring(open + 1, close).strip().startsWith("(")) {
        // Such as (($events) a JOIN b ON ...).
        return null;
      }
      throw e;
    }
    if (part != null && ((Parsed) part.command().statement()).statement.assigned() != null) {
      throw StatementException.syntax(
          Position.of(text, open + 1), "an assignment must be the whole statement");
    }
    return part;
  }

  @Override
  public boolean typesNeedParameters() {
    return true;
  }

  @Override
  public WordScanner.Quoting quoting() {
    return WordScanner.Quoting.PATHS;
  }

  @Override
  public List<String> keywords() {
    return Stream.concat(
            Library.names().stream(), Stream.of("$logs", "$traces", "$events", "let", "attributes"))
        .toList();
  }

  private record Parsed(Statement statement) implements ParsedStatement.Reading {
    @Override
    public int parameterCount() {
      return statement.parameterCount();
    }

    @Override
    public Result plan(Environment environment, Execution execution) {
      return PathResult.of(statement, environment, execution);
    }

    @Override
    public @Nullable Saving saving() {
      if (statement.assigned() != null
          || !(statement.expression() instanceof Call call)
          || !Library.saves(call)) {
        return null;
      } else if (call.arguments().size() < 2 || !call.switches().isEmpty()) {
        throw StatementException.meaning(
            call.position(),
            "$" + call.function() + " takes the name of a file and then the values, and no switch");
      }
      Position at = call.position();
      JPathExpression values =
          call.arguments().stream()
              .skip(1)
              .reduce((left, right) -> new JPathExpression.Binary(at, "++", left, right, ""))
              .orElseThrow();
      JPathExpression lines =
          new JPathExpression.Step(
              at, values, new Call(at, "str", List.of(), List.of(new JPathExpression.Current(at))));
      return new Saving(
          part(call.arguments().get(0)), call.function().equals("append"), part(lines));
    }

    private Parsed part(JPathExpression expression) {
      return new Parsed(new Statement(null, expression, statement.parameterCount()));
    }
  }
}
