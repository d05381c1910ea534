package io.pql.engine.language.pql;

import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.Embedded;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.grammar.Position;
import io.pql.grammar.WordScanner;
import io.pql.grammar.pql.Query;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The statements in other languages that a PQL text has in {@code trace in (...)} and its kin.
 *
 * @param rest the text with them blanked out
 * @param commands by the place of their opening parentheses
 */
record InnerStatements(String rest, Map<Position, Command> commands) {
  static InnerStatements of(String text, List<QueryLanguage> languages) {
    StringBuilder rest = new StringBuilder();
    Map<Position, Command> commands = new HashMap<>();
    int copied = 0;
    for (WordScanner words = new WordScanner(text, 0, WordScanner.Quoting.BRACKETS);
        words.next(); ) {
      int open = Embedded.choiceAfter(words, text);
      for (int i = 0; open >= 0 && i < languages.size(); i++) {
        Embedded part =
            languages.get(i).parseEmbedded(text, open, Embedded.Place.CHOICE, languages);
        if (part != null) {
          commands.put(Position.of(text, open), part.command());
          rest.append(text, copied, open + 1)
              .append(Embedded.blanked(text, open + 1, part.end() - 1));
          copied = part.end() - 1;
          words = new WordScanner(text, copied, WordScanner.Quoting.BRACKETS);
          break;
        }
      }
    }
    return new InnerStatements(rest.append(text, copied, text.length()).toString(), commands);
  }

  Query parseRest() {
    Map<Position, Integer> parameterCounts = new HashMap<>();
    for (Map.Entry<Position, Command> inner : commands.entrySet()) {
      parameterCounts.put(inner.getKey(), inner.getValue().parameterCount());
    }
    return Query.parse(rest, parameterCounts);
  }
}
