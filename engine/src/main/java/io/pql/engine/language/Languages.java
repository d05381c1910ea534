package io.pql.engine.language;

import io.pql.engine.language.jpath.JPathLanguage;
import io.pql.engine.language.match.MatchLanguage;
import io.pql.engine.language.pql.PqlLanguage;
import io.pql.engine.language.qql.QqlLanguage;
import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.language.sql.SqlLanguage;
import io.pql.engine.language.tmql.TmqlLanguage;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import java.util.ArrayList;
import java.util.List;

/** The languages that a session knows. Immutable. */
public final class Languages {
  /** The name that leaves the choice to each text. */
  public static final String AUTO = "auto";

  /** In the order in which they are asked. PQL takes whatever no other claims. */
  public static final Languages BUILT_IN =
      new Languages(
          List.of(
              new JPathLanguage(),
              new TmqlLanguage(),
              new QqlLanguage(),
              new MatchLanguage(),
              new SqlLanguage(),
              new PqlLanguage()));

  private final List<QueryLanguage> languages;

  private Languages(List<QueryLanguage> languages) {
    this.languages = List.copyOf(languages);
  }

  /** These languages, and before them one more. */
  public Languages with(QueryLanguage first) {
    List<QueryLanguage> more = new ArrayList<>(List.of(first));
    more.addAll(languages);
    return new Languages(more);
  }

  /** What can be chosen: {@link #AUTO}, then the default language, then the others. */
  public List<String> names() {
    List<String> names = new ArrayList<>(List.of(AUTO));
    for (int i = languages.size() - 1; i >= 0; i--) {
      names.add(languages.get(i).name());
    }
    return names;
  }

  /** The language of a text, given one of the {@link #names}. */
  public QueryLanguage of(String text, String chosen) {
    StatementLimits.checkLength(text);
    for (QueryLanguage language : languages) {
      if (chosen.equals(AUTO) ? language.claims(text) : chosen.equals(language.name())) {
        return language;
      }
    }
    throw new IllegalArgumentException("there is no language " + chosen);
  }

  /** Parses a statement, or throws a {@link StatementException}. */
  public Command parse(String text, String chosen) {
    QueryLanguage language = of(text, chosen);
    return new Command(text, language, language.parse(text, languages));
  }

  public List<QueryLanguage> all() {
    return languages;
  }
}
