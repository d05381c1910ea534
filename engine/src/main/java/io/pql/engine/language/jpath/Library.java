package io.pql.engine.language.jpath;

import io.pql.engine.Cancellation;
import io.pql.engine.Suggestions;
import io.pql.grammar.StatementException;
import io.pql.grammar.jpath.JPathExpression;
import io.pql.grammar.jpath.JPathExpression.Call;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Knows the functions, and checks a call against what its function takes. */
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
  private static final Map<String, Signature> FUNCTIONS =
      new TreeMap<>(
          Map.ofEntries(
              entry("sum", "", "", 1, ANY, (in, use) -> in.sequences.total(use, false)),
              entry("avg", "", "", 1, ANY, (in, use) -> in.sequences.total(use, true)),
              entry("count", "", "", 1, ANY, (in, use) -> in.sequences.count(use)),
              entry("sort", "nr", "k", 1, ANY, (in, use) -> in.sequences.sort(use)),
              entry("uniq", "c", "k", 1, ANY, (in, use) -> in.sequences.uniq(use)),
              entry("head", "", "n", 1, ANY, (in, use) -> in.sequences.head(use)),
              entry("tail", "", "n", 1, ANY, (in, use) -> in.sequences.tail(use)),
              entry("grep", "v", "", 2, ANY, (in, use) -> in.sequences.grep(use)),
              entry("cut", "", "df", 1, ANY, (in, use) -> in.conversions.cut(use)),
              entry("str", "", "", 1, ANY, (in, use) -> in.conversions.join(use, "")),
              entry(
                  "join",
                  "",
                  "d",
                  1,
                  ANY,
                  (in, use) -> in.conversions.join(use, System.lineSeparator())),
              entry("toJson", "", "", 1, ANY, (in, use) -> in.conversions.toJson(use)),
              entry("toCsv", "", "", 1, ANY, (in, use) -> in.conversions.toCsv(use)),
              entry("date", "", "", 1, 1, (in, use) -> in.conversions.date(use)),
              entry("seconds", "", "", 2, 2, (in, use) -> in.conversions.seconds(use))));

  private final SequenceFunctions sequences;
  private final Conversions conversions;
  private final Texts texts;
  private final Cancellation cancellation;

  Library(Model model, Navigator navigator, Texts texts, Operators operators) {
    this.sequences = new SequenceFunctions(model, navigator, texts, operators);
    this.conversions = new Conversions(model, navigator, texts);
    this.texts = texts;
    this.cancellation = model.execution().cancellation();
  }

  private static Map.Entry<String, Signature> entry(
      String name,
      String flags,
      String valued,
      int least,
      int most,
      BiFunction<Library, Use, Compiled> code) {
    return Map.entry(name, new Signature(flags, valued, least, most, code));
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
        this,
        new Use(call, arguments, Use.concatenated(arguments), flags, values, texts, cancellation));
  }
}
