package io.pql.engine.language.tmql;

import io.pql.engine.Execution;
import io.pql.engine.language.spi.Embedded;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.spi.Ontology;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.result.Result;
import io.pql.engine.sequence.Crew;
import io.pql.engine.tables.Schemas;
import io.pql.engine.tables.Tables;
import io.pql.grammar.Scope;
import io.pql.grammar.WordScanner;
import io.pql.grammar.tmql.TmqlStatement;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** TMQL: the logs as a topic map of people, roles and kinds of work. */
public final class TmqlLanguage implements QueryLanguage {
  @Override
  public String name() {
    return "tmql";
  }

  @Override
  public boolean claims(String text) {
    WordScanner words = new WordScanner(text, 0, quoting());
    words.next();
    return words.word().equals("select")
        ? hasVariableButNoFrom(text, words.end())
        : isOwnStart(words.word());
  }

  private static boolean isOwnStart(String word) {
    return word.equals("%") || word.equals("for") || word.equals("return");
  }

  /** By PQL's rules for quotes, since it would otherwise be PQL. */
  private static boolean hasVariableButNoFrom(String text, int offset) {
    WordScanner words = new WordScanner(text, offset, WordScanner.Quoting.BRACKETS);
    boolean hasVariable = false;
    while (words.next()) {
      if (words.isFrom()) {
        return false;
      }
      hasVariable |= words.word().equals("$");
      words = Embedded.pastChoice(words, text);
    }
    // 'C:\' is a whole string in SQL, but hides the rest of the text from those rules.
    return hasVariable && !(words.endedInQuotes() && WordScanner.hasFrom(text));
  }

  @Override
  public ParsedStatement parse(String text, List<QueryLanguage> languages) {
    return new Parsed(TmqlStatement.parse(text));
  }

  @Override
  public @Nullable Embedded parseEmbedded(
      String text, int open, Embedded.Place place, List<QueryLanguage> languages) {
    WordScanner words = new WordScanner(text, open + 1, quoting());
    words.next();
    boolean isSelect = words.word().equals("select");
    boolean isTable = place == Embedded.Place.TABLE || place == Embedded.Place.PERHAPS_TABLE;
    int close =
        isTable && (isOwnStart(words.word()) || (isSelect && text.indexOf('$', open) > 0))
            ? TmqlStatement.closing(text, open)
            : -1;
    String inside = close < 0 ? "" : text.substring(open + 1, close);
    // Where a value can stand too, (select $x) is SQL.
    return claims(inside)
            && (!isSelect || place == Embedded.Place.TABLE || inside.contains("where"))
        ? Embedded.parse(this, text, open, close, languages)
        : null;
  }

  @Override
  public boolean typesNeedParameters() {
    return true;
  }

  @Override
  public WordScanner.Quoting quoting() {
    return WordScanner.Quoting.TOPICS;
  }

  @Override
  public List<String> keywords() {
    return List.of(
        "return satisfies every unique supertypes subtypes instances players traverse characteristics"
            .split(" ", -1));
  }

  private record Parsed(TmqlStatement statement) implements ParsedStatement.Reading {
    @Override
    public int parameterCount() {
      return statement.parameterCount();
    }

    @Override
    public Result plan(Environment environment, Execution execution) {
      Tables tables = environment.schemas().open(Schemas.ALL_LOGS, false);
      Ontology ontology = environment.ontology();
      ConcurrentMap<Link, Summary> summaries = new ConcurrentHashMap<>();
      Function<Crew<Context>, Compiler> compilers =
          crew ->
              new Compiler(
                  statement,
                  new SourceMap(tables, ontology, statement.prefixes(), summaries, execution),
                  execution,
                  crew);
      Copies copies = new Copies(() -> compilers.apply(Crew.alone(execution)));
      // Content numbers its new topics as it goes, and is changed when it is merged.
      return new TmqlResult(
          () ->
              compilers.apply(
                  statement.constructed() == null
                      ? Crew.of(execution, tables.data().size(Scope.EVENT), copies)
                      : Crew.alone(execution)));
    }
  }
}
