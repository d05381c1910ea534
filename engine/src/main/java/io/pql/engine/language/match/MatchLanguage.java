package io.pql.engine.language.match;

import io.pql.engine.Execution;
import io.pql.engine.language.spi.Embedded;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.result.Result;
import io.pql.engine.store.Dataset;
import io.pql.grammar.WordScanner;
import io.pql.grammar.match.MatchPattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** MATCH: patterns of events inside a trace. */
public final class MatchLanguage implements QueryLanguage {
  private static final String KEYWORD = "MATCH";

  @Override
  public String name() {
    return "match";
  }

  @Override
  public boolean claims(String text) {
    return WordScanner.atFirstWord(text).word().equals(KEYWORD);
  }

  @Override
  public ParsedStatement parse(String text, List<QueryLanguage> languages) {
    return new Parsed(MatchPattern.parse(text));
  }

  @Override
  public @Nullable Embedded parseEmbedded(
      String text, int open, Embedded.Place place, List<QueryLanguage> languages) {
    WordScanner words = new WordScanner(text, open + 1, WordScanner.Quoting.BRACKETS);
    boolean isOurs = words.next() && words.word().equals(KEYWORD);
    int close = isOurs ? Embedded.closing(text, open, WordScanner.Quoting.SLASHES) : -1;
    return close < 0 ? null : Embedded.parse(this, text, open, close, languages);
  }

  @Override
  public WordScanner.Quoting quoting() {
    return WordScanner.Quoting.SLASHES;
  }

  @Override
  public List<String> keywords() {
    return List.of(
        "MATCH ALL EACH ANY NONE GROUPED BY FIRST LAST IN ASCENDING DESCENDING ORDER AS WHERE JOINING AND OR TYPE IS NOT INCLUDES DOES INCLUDE INTERSECTS DISJOINT MAX MIN COUNT SUM UNION NOW AGO DAYS HOURS MINUTES"
            .split(" ", -1));
  }

  private record Parsed(MatchPattern pattern) implements ParsedStatement.Reading {
    @Override
    public int parameterCount() {
      return pattern.parameterCount();
    }

    @Override
    public Result plan(Environment environment, Execution execution) {
      Dataset data = environment.allLogs();

      return new MatchResult(
          MatchAnalyzer.analyze(pattern, data, environment.ontology(), execution),
          environment.options().shape(),
          execution);
    }
  }
}
