package io.pql.engine.language.jpath;

import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.Suggestions;
import io.pql.engine.language.jpath.Compiled.Context;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Scalars;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Literals;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.jpath.JPathExpression;
import io.pql.grammar.jpath.JPathExpression.Call;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The functions. */
final class Library {
  /**
   * What a function takes.
   *
   * @param flags the letters of its switches without a value
   * @param valued the letters of those with one
   */
  private record Signature(
      String flags, String valued, int least, int most, BiFunction<Library, Use, Compiled> code) {}

  private static final int ANY = Integer.MAX_VALUE;
  private static final long USUAL_COUNT = 10;
  private static final Pattern DATE =
      Pattern.compile(
          "\\d{4}(-\\d\\d-\\d\\d|\\d{4})(T?\\d\\d(:?\\d\\d(:?\\d\\d(\\.\\d+)?)?)?)?(Z|[+-]\\d\\d([:.]?\\d\\d)?)?");

  private static final Map<String, Signature> FUNCTIONS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry(
                  "sum",
                  new Signature("", "", 1, ANY, (library, use) -> library.total(use, false))),
              Map.entry(
                  "avg", new Signature("", "", 1, ANY, (library, use) -> library.total(use, true))),
              Map.entry(
                  "count",
                  new Signature(
                      "",
                      "",
                      1,
                      ANY,
                      (library, use) -> Compiled.scalar(Type.INT, at -> use.all.run(at).count()))),
              Map.entry("sort", new Signature("nr", "k", 1, ANY, Library::sort)),
              Map.entry("uniq", new Signature("c", "k", 1, ANY, Library::uniq)),
              Map.entry("head", new Signature("", "n", 1, ANY, Library::head)),
              Map.entry("tail", new Signature("", "n", 1, ANY, Library::tail)),
              Map.entry("grep", new Signature("v", "", 2, ANY, Library::grep)),
              Map.entry("cut", new Signature("", "df", 1, ANY, Library::cut)),
              Map.entry(
                  "str", new Signature("", "", 1, ANY, (library, use) -> library.join(use, ""))),
              Map.entry(
                  "join",
                  new Signature(
                      "",
                      "d",
                      1,
                      ANY,
                      (library, use) -> library.join(use, System.lineSeparator()))),
              Map.entry(
                  "toJson",
                  new Signature(
                      "",
                      "",
                      1,
                      ANY,
                      (library, use) ->
                          Compiled.scalar(
                              Type.TEXT, at -> library.texts.jsonArray(use.all.run(at))))),
              Map.entry("toCsv", new Signature("", "", 1, ANY, Library::toCsv)),
              Map.entry("date", new Signature("", "", 1, 1, Library::date)),
              Map.entry("seconds", new Signature("", "", 2, 2, Library::seconds))));

  /**
   * One call.
   *
   * @param all the values of its arguments, one after the other
   */
  private record Use(
      Call call,
      List<Compiled> arguments,
      Compiled all,
      Set<Character> flags,
      Map<Character, Compiled> values) {
    EngineException failure(EngineException.Kind kind, String message) {
      return EngineException.at(kind, call.position(), "$" + call.function() + " " + message);
    }
  }

  private final Model model;
  private final Navigator navigator;
  private final Texts texts;
  private final Operators operators;

  Library(Model model, Navigator navigator, Texts texts, Operators operators) {
    this.model = model;
    this.navigator = navigator;
    this.texts = texts;
    this.operators = operators;
  }

  static List<String> names() {
    return FUNCTIONS.keySet().stream().map(name -> "$" + name).toList();
  }

  static boolean saves(Call call) {
    return call.function().equals("save") || call.function().equals("append");
  }

  Compiled of(Call call, Function<JPathExpression, Compiled> compiler) {
    String name = "$" + call.function();
    Signature signature = FUNCTIONS.get(call.function());
    if (signature == null) {
      throw StatementException.meaning(
          call.position(),
          saves(call)
              ? "only the command line saves to a file, and only as the last step of a statement"
              : "there is no function "
                  + name
                  + "; the nearest is "
                  + Suggestions.nearest(name, names()));
    } else if (call.arguments().size() < signature.least
        || call.arguments().size() > signature.most) {
      throw StatementException.meaning(
          call.position(),
          name
              + " takes "
              + (signature.most == ANY ? "at least " : "")
              + (signature.least == 1 ? "one argument" : "two arguments")
              + ", counting what a pipe brings");
    }
    Set<Character> flags = new HashSet<>();
    Map<Character, Compiled> values = new HashMap<>();
    for (JPathExpression.Switch given : call.switches()) {
      JPathExpression value = given.value();
      if ((value == null ? signature.flags : signature.valued).indexOf(given.letter()) < 0) {
        String known =
            (signature.flags.replaceAll("\\w", " -$0")
                    + signature.valued.replaceAll("\\w", " -$0 VALUE"))
                .strip();
        throw StatementException.meaning(
            given.position(),
            name
                + " has no switch -"
                + given.letter()
                + (value == null ? "" : " with a value")
                + "; it has "
                + (known.isEmpty() ? "none" : known));
      } else if (value == null) {
        flags.add(given.letter());
      } else if (given.letter() == 'k' && value instanceof JPathExpression.Variable) {
        throw StatementException.meaning(
            given.position(), "-k takes the name of a property in quotes");
      } else {
        values.put(given.letter(), compiler.apply(value));
      }
    }
    List<Compiled> arguments = call.arguments().stream().map(compiler).toList();
    return signature.code.apply(
        this, new Use(call, arguments, concatenated(arguments), flags, values));
  }

  private Compiled concatenated(List<Compiled> parts) {
    return new Compiled(
        parts.stream().map(Compiled::type).reduce(Type.NOTHING, Type::or).plural(),
        at -> Sequence.<Compiled>ofAll(parts).flatMap(part -> part.run(at)));
  }

  private Sequence<Object> input(Use use, Context at) {
    return use.all.run(at).checking(model.execution().cancellation());
  }

  private @Nullable Object option(Use use, char letter, Context at) {
    Compiled value = use.values.get(letter);
    List<Object> given = value == null ? List.of() : Compiled.peek(value.run(at));
    if (value != null && given.size() != 1) {
      throw use.failure(
          EngineException.Kind.BAD_ARGUMENT,
          "takes one value after -" + letter + ", not " + texts.describe(given));
    }
    return Compiled.only(given);
  }

  private String textOption(Use use, char letter, Context at, String otherwise) {
    Object value = option(use, letter, at);
    return value == null ? otherwise : texts.of(value);
  }

  private Compiled total(Use use, boolean isMean) {
    return Compiled.scalar(
        isMean ? Type.FLOAT : use.all.type().numbers().or(Type.INT),
        at -> {
          Number sum = isMean ? (Number) 0.0 : (Number) 0L;
          long count = 0;
          Sequence<Object> values = input(use, at);
          for (Object value = values.next();
              value != null && sum != null;
              value = values.next(), count++) {
            if (!(Item.bare(value) instanceof Number number)) {
              throw use.failure(
                  EngineException.Kind.BAD_VALUE,
                  "takes numbers, not " + texts.describe(List.of(value)));
            }
            sum = Scalars.compute("+", sum, number, use.call.position());
          }
          return isMean && sum != null
              ? Scalars.compute("/", sum, count, use.call.position())
              : sum;
        });
  }

  /** What values are sorted or grouped by: a property, or themselves. */
  private Navigator.Access keyOf(Use use) {
    Type element = use.all.type().single();
    Compiled named = use.values.get('k');
    Object name = named == null ? null : named.run(Context.START).next();
    return name == null
        ? new Navigator.Access(element, Sequence::of)
        : navigator.checked(element, texts.of(name), false, use.call.position());
  }

  private Compiled sort(Use use) {
    record Keyed(Object value, @Nullable Number number, String text) {}
    Navigator.Access key = keyOf(use);
    boolean byNumber = use.flags.contains('n');
    Comparator<Keyed> order =
        byNumber
            ? Comparator.comparing(Keyed::number, Comparator.nullsFirst(Scalars::compare))
            : Comparator.comparing(Keyed::text, Scalars::compare);
    return new Compiled(
        use.all.type(),
        at -> {
          Budget budget = new Budget("$sort");
          List<Keyed> all = new ArrayList<>();
          input(use, at)
              .forEach(
                  value -> {
                    Sequence<Object> keys = key.values().apply(value);
                    Keyed keyed =
                        byNumber
                            ? new Keyed(
                                value,
                                Compiled.only(Compiled.peek(keys)) instanceof Number number
                                    ? number
                                    : null,
                                "")
                            : new Keyed(value, null, texts.joined(keys, "\0"));
                    budget.spend(32 + Item.bytesOf(value) + Item.bytesOf(keyed.text));
                    all.add(keyed);
                  });
          all.sort(
              (one, other) -> {
                model.execution().cancellation().check();
                return order.compare(one, other);
              });
          return Sequence.range(
              0, all.size(), i -> all.get(use.flags.contains('r') ? all.size() - 1 - i : i).value);
        });
  }

  private Compiled uniq(Use use) {
    Navigator.Access key = keyOf(use);
    if (!use.flags.contains('c')) {
      return new Compiled(
          use.all.type(),
          at -> {
            Budget budget = new Budget("$uniq");
            Set<Object> seen = new HashSet<>();
            return input(use, at)
                .filter(
                    value -> {
                      boolean isNew = seen.add(Item.keysOf(key.values().apply(value)));
                      budget.spend(isNew ? 128 + Item.bytesOf(value) : 0);
                      return isNew;
                    });
          });
    }
    Map<String, Type> properties = new LinkedHashMap<>();
    properties.put("Key", key.type());
    properties.put("Count", Type.INT);
    properties.put("Elems", use.all.type());
    List<String> names = List.copyOf(properties.keySet());
    return new Compiled(
        Type.ofObject(properties).plural(),
        at ->
            Sequence.<List<Object>>ofAll(groups(input(use, at), key))
                .map(
                    group ->
                        new Item.Structure(
                            names,
                            List.of(
                                Held.of(Item.listOf(key.values().apply(group.get(0)), "$uniq")),
                                Held.of(List.of((long) group.size())),
                                Held.of(group)))));
  }

  private static List<List<Object>> groups(Sequence<Object> values, Navigator.Access key) {
    Budget budget = new Budget("$uniq");
    Map<Object, List<Object>> groups = new LinkedHashMap<>();
    values.forEach(
        value -> {
          List<Object> group =
              groups.computeIfAbsent(
                  Item.keysOf(key.values().apply(value)), unused -> new ArrayList<>(1));
          // The same scalar a million times is one object.
          boolean isRepeat =
              !group.isEmpty() && !(value instanceof Item) && group.get(0).equals(value);
          budget.spend(
              group.isEmpty() ? 192 + Item.bytesOf(value) : isRepeat ? 6 : Item.bytesOf(value));
          group.add(isRepeat ? group.get(0) : value);
        });
    return List.copyOf(groups.values());
  }

  private long count(Use use, Context at) {
    Object given = Objects.requireNonNullElse(option(use, 'n', at), USUAL_COUNT);
    if (given instanceof Long count && count >= 0) {
      return count;
    }
    throw use.failure(
        EngineException.Kind.BAD_ARGUMENT,
        "takes an integer that is not negative after -n, not " + texts.describe(List.of(given)));
  }

  private Compiled head(Use use) {
    return new Compiled(use.all.type(), at -> use.all.run(at).slice(0, count(use, at)));
  }

  private Compiled tail(Use use) {
    return new Compiled(
        use.all.type(),
        at -> {
          long count = count(use, at);
          Held<Object> all = Held.upTo(Compiler.MOST_HELD, () -> use.all.run(at));
          return all.open().slice(Math.max(0, all.open().count() - count), count);
        });
  }

  private Compiled grep(Use use) {
    Compiled values = concatenated(use.arguments.subList(1, use.arguments.size()));
    return new Compiled(
        values.type(),
        at -> {
          Predicate<Object> matches =
              operators.matcher(use.arguments.get(0).run(at), use.call.position(), "");
          return values
              .run(at)
              .checking(model.execution().cancellation())
              .filter(use.flags.contains('v') ? matches.negate() : matches);
        });
  }

  private Compiled cut(Use use) {
    return new Compiled(
        Type.TEXT.plural(),
        at -> {
          String delimiters = textOption(use, 'd', at, " \t\n\r\f\013");
          String between = textOption(use, 'd', at, " ");
          Set<Integer> wanted = new HashSet<>();
          for (String field : textOption(use, 'f', at, "1").split(",", -1)) {
            if (!field.strip().matches("0*[1-9]\\d{0,8}")) {
              throw use.failure(
                  EngineException.Kind.BAD_ARGUMENT,
                  "takes numbers from 1 after -f, as in '1,3', not " + Oddities.quote(field));
            }
            wanted.add(Integer.valueOf(field.strip()));
          }
          return input(use, at)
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

  private Compiled join(Use use, String otherwise) {
    return Compiled.scalar(
        Type.TEXT, at -> texts.joined(use.all.run(at), textOption(use, 'd', at, otherwise)));
  }

  private Compiled toCsv(Use use) {
    Layout layout = new Layout(use.all.type(), model, navigator, texts);
    Function<Object, String> line =
        row ->
            IntStream.range(0, layout.columns().size())
                .mapToObj(column -> layout.cell(row, column))
                .map(
                    cell ->
                        '"' + (cell == null ? "" : ValueText.of(cell).replace("\"", "\"\"")) + '"')
                .collect(Collectors.joining(","));
    return Compiled.scalar(Type.TEXT, at -> texts.joined(use.all.run(at), line, "", "\n", ""));
  }

  /** The one value of an argument; null if it has none. */
  private <T> @Nullable T single(Use use, int argument, Class<T> type, String wanted, Context at) {
    List<Object> given = Compiled.peek(use.arguments.get(argument).run(at));
    if (!given.isEmpty() && !type.isInstance(Compiled.only(given))) {
      throw use.failure(
          EngineException.Kind.BAD_VALUE, "takes " + wanted + ", not " + texts.describe(given));
    }
    return type.cast(Compiled.only(given));
  }

  private Compiled date(Use use) {
    return Compiled.scalar(
        Type.ofKinds(Kinds.mask(Kinds.DATE)),
        at -> {
          String text = single(use, 0, String.class, "one string", at);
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

  private Compiled seconds(Use use) {
    return Compiled.scalar(
        Type.FLOAT,
        at -> {
          Instant from = single(use, 0, Instant.class, "two datetimes", at);
          Instant to = single(use, 1, Instant.class, "two datetimes", at);
          return from == null || to == null
              ? null
              : (Object) ((to.toEpochMilli() - from.toEpochMilli()) / 1000.0);
        });
  }
}
