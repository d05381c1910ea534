package io.pql.engine.language.qql;

import io.pql.engine.Execution;
import io.pql.engine.Oddities;
import io.pql.engine.Suggestions;
import io.pql.engine.language.spi.Embedded;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.relational.Lists;
import io.pql.engine.result.Result;
import io.pql.engine.result.UniqueNames;
import io.pql.grammar.StatementException;
import io.pql.grammar.WordScanner;
import io.pql.grammar.qql.QqlExpression;
import io.pql.grammar.qql.QqlQuery;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** QQL: objects with their related lists, each filtered, grouped and paged by itself. */
public final class QqlLanguage implements QueryLanguage {
  private static final List<String> METACLASSES =
      List.of("Log", "Trace", "Event", "Variant", "Activity", "DirectlyFollows");

  @Override
  public String name() {
    return "qql";
  }

  @Override
  public boolean claims(String text) {
    return Set.of("{", ";", "").contains(afterMetaclass(text, 0));
  }

  /** The word after {@code [group] [model.]Metaclass}, or a blank if the text does not start so. */
  private static String afterMetaclass(String text, int offset) {
    WordScanner words = new WordScanner(text, offset, WordScanner.Quoting.PLAIN);
    words.next();
    if (words.word().equalsIgnoreCase("group")) {
      words.next();
    }
    String name = words.word();
    if (words.next() && words.word().equals(".") && name.matches("\\w+")) {
      words.next();
      name = words.word();
      words.next();
    }
    for (String metaclass : METACLASSES) {
      if (name.equalsIgnoreCase(metaclass)) {
        return words.word();
      }
    }
    return " ";
  }

  @Override
  public ParsedStatement parse(String text, List<QueryLanguage> languages) {
    return new Parsed(QqlQuery.parse(text));
  }

  @Override
  public @Nullable Embedded parseEmbedded(
      String text, int open, Embedded.Place place, List<QueryLanguage> languages) {
    // Without a block it could be a column or a query of SQL's own, unless only a table can stand
    // there.
    String next =
        place == Embedded.Place.TABLE || place == Embedded.Place.PERHAPS_TABLE
            ? afterMetaclass(text, open + 1)
            : " ";
    int close =
        next.equals("{") || (next.equals(")") && place == Embedded.Place.TABLE)
            ? Embedded.closing(text, open, quoting())
            : -1;
    return close < 0 ? null : Embedded.parse(this, text, open, close, languages);
  }

  @Override
  public @Nullable Object adapt(@Nullable Object parameter) {
    if (parameter instanceof List<?> items) {
      return items.stream().map(this::adapt).toList();
    }
    return parameter instanceof LocalDate date ? date.atStartOfDay() : parameter;
  }

  @Override
  public boolean typesNeedParameters() {
    return true;
  }

  @Override
  public WordScanner.Quoting quoting() {
    return WordScanner.Quoting.BLOCKS;
  }

  @Override
  public List<String> keywords() {
    return Lists.concat(
        METACLASSES,
        List.of(
            "orderby groupby having objects distinct isnull contains beginswith endswith matchesregex formattedas predecessor"
                .split(" ", -1)));
  }

  private record Parsed(QqlQuery query) implements ParsedStatement.Reading {
    @Override
    public int parameterCount() {
      return query.parameterCount();
    }

    @Override
    public Result plan(Environment environment, Execution execution) {
      QqlExpression.Name name = query.metaclass();
      Metaclass metaclass = Metaclass.named(name.name());
      if (metaclass == null) {
        throw StatementException.meaning(
            name.position(),
            "there is no metaclass "
                + Oddities.quote(name.name())
                + "; the nearest is "
                + Suggestions.nearest(name.name(), METACLASSES));
      }
      Binder binder =
          new Binder(new Model(environment.schemas().open(schema(environment), false)), execution);
      Levels levels = new Levels(binder.blocks.root(metaclass, query.block()), binder);
      return new NestedResult(levels, environment, execution);
    }

    private String schema(Environment environment) {
      QqlExpression.Name model = query.model();
      if (model == null) {
        return environment.defaultSchema();
      }
      UniqueNames names = new UniqueNames();
      Map<String, String> schemas = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      environment
          .schemas()
          .names()
          .forEach(schema -> schemas.put(names.unique(Model.identifier(schema)), schema));
      String schema = schemas.get(model.name());
      if (schema == null) {
        throw StatementException.meaning(
            model.position(),
            "there is no model "
                + Oddities.quote(model.name())
                + "; the nearest is "
                + Suggestions.nearest(model.name(), schemas.keySet()));
      }
      return schema;
    }
  }
}
