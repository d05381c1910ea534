package io.pql.engine.language.jpath;

import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Literals;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.Set;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The functions that make or cut text, and those of dates. */
final class Conversions {
  private static final Pattern DATE =
      Pattern.compile(
          "\\d{4}(-\\d\\d-\\d\\d|\\d{4})(T?\\d\\d(:?\\d\\d(:?\\d\\d(\\.\\d+)?)?)?)?(Z|[+-]\\d\\d([:.]?\\d\\d)?)?");

  private final Model model;
  private final Navigator navigator;
  private final Texts texts;

  Conversions(Model model, Navigator navigator, Texts texts) {
    this.model = model;
    this.navigator = navigator;
    this.texts = texts;
  }

  Compiled cut(Use use) {
    return new Compiled(
        Type.TEXT.plural(),
        at -> {
          String delimiters = use.textOption('d', at, " \t\n\r\f\013");
          String between = use.textOption('d', at, " ");
          Set<Integer> wanted = new HashSet<>();
          for (String field : use.textOption('f', at, "1").split(",", -1)) {
            if (!field.strip().matches("0*[1-9]\\d{0,8}")) {
              throw use.failure(
                  EngineException.Kind.BAD_ARGUMENT,
                  "takes numbers from 1 after -f, as in '1,3', not " + Oddities.quote(field));
            }
            wanted.add(Integer.valueOf(field.strip()));
          }
          return use.input(at)
              .map(
                  value -> {
                    StringJoiner kept = new StringJoiner(between);
                    StringTokenizer fields = new StringTokenizer(texts.of(value), delimiters);
                    for (int number = 1; fields.hasMoreTokens(); number++) {
                      String field = fields.nextToken();
                      if (wanted.contains(number)) {
                        kept.add(field);
                      }
                    }
                    return kept.length() == 0 ? null : kept.toString();
                  });
        });
  }

  Compiled join(Use use, String otherwise) {
    return Compiled.scalar(
        Type.TEXT, at -> texts.joined(use.all().run(at), use.textOption('d', at, otherwise)));
  }

  Compiled toJson(Use use) {
    return Compiled.scalar(Type.TEXT, at -> texts.jsonArray(use.all().run(at)));
  }

  Compiled toCsv(Use use) {
    Layout layout = new Layout(use.all().type(), model, navigator, texts);
    Function<Object, String> line =
        row ->
            IntStream.range(0, layout.columns().size())
                .mapToObj(column -> layout.cell(row, column))
                .map(
                    cell ->
                        '"' + (cell == null ? "" : ValueText.of(cell).replace("\"", "\"\"")) + '"')
                .collect(Collectors.joining(","));
    return Compiled.scalar(Type.TEXT, at -> texts.joined(use.all().run(at), line, "", "\n", ""));
  }

  Compiled date(Use use) {
    return Compiled.scalar(
        Type.ofKinds(Kinds.mask(Kinds.DATE)),
        at -> {
          String text = use.single(0, String.class, "one string", at);
          Instant date = text == null ? null : dateOf(text, model.execution().zone());
          if (text != null && date == null) {
            throw use.failure(
                EngineException.Kind.BAD_ARGUMENT,
                "cannot read "
                    + Oddities.quote(text)
                    + "; write a date like 2020-03-13 or 2020-03-13T16:45+01:00");
          }
          return date;
        });
  }

  /** Null if the text is no date. */
  static @Nullable Instant dateOf(String text, ZoneId zone) {
    try {
      Object date =
          DATE.matcher(text).matches() ? Literals.datetime("D" + text, new Position(1, 1)) : null;
      return date instanceof LocalDateTime local ? local.atZone(zone).toInstant() : (Instant) date;
    } catch (StatementException e) {
      return null;
    }
  }

  Compiled seconds(Use use) {
    return Compiled.scalar(
        Type.FLOAT,
        at -> {
          Instant from = use.single(0, Instant.class, "two datetimes", at);
          Instant to = use.single(1, Instant.class, "two datetimes", at);
          return from == null || to == null
              ? null
              : (Object) ((to.toEpochMilli() - from.toEpochMilli()) / 1000.0);
        });
  }
}
