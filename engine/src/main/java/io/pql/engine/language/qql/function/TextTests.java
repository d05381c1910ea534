package io.pql.engine.language.qql.function;

import static io.pql.engine.expr.Entries.scalar;
import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.TEXT;

import com.google.re2j.Pattern;
import io.pql.engine.expr.Entries;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.FunctionEntry.Trait;
import io.pql.engine.expr.Patterns;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.value.ValueText;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The operators and functions on text. They mind case; the binder lowers their operands. */
public final class TextTests {
  private TextTests() {}

  static List<Scalar> entries() {
    List<Scalar> all =
        new ArrayList<>(
            List.of(
                Entries.text("without case", ValueText::withoutCase),
                test("contains", part -> text -> text.contains(part)),
                test("beginswith", part -> text -> text.startsWith(part)),
                test("endswith", part -> text -> text.endsWith(part)),
                test(
                    "like",
                    like ->
                        finder(
                            Operator.LIKE,
                            like.replaceAll("[\\\\%_]", "\\\\$0")
                                .replace('*', '%')
                                .replace('?', '_'))),
                test("matchesregex", regex -> finder(Operator.MATCHES, regex)),
                test(
                    "matches",
                    search -> {
                      List<String> words = words(search);
                      return text -> words.stream().allMatch(text::contains);
                    }),
                scalar(
                    "substring",
                    List.of(TEXT, INTEGER, INTEGER),
                    TEXT,
                    (in, i, out) ->
                        out.setBoxed(i, part(in[0].text(i), in[1].bits[i], in[2].bits[i]))),
                scalar(
                    "pos",
                    List.of(TEXT, TEXT),
                    INTEGER,
                    (in, i, out) -> {
                      String text = in[0].text(i);
                      int at = text.indexOf(in[1].text(i));
                      out.setInt(i, at < 0 ? at : text.codePointCount(0, at));
                    })));
    for (ValueType type : List.of(INTEGER, ValueType.NUMBER, ValueType.DECIMAL)) {
      all.add(
          scalar(
              "compare",
              List.of(type, TEXT),
              INTEGER,
              (in, i, out) ->
                  out.setInt(i, compare(Boxed.present(in[0], i, type), in[1].text(i)))));
    }
    return all;
  }

  /** The right side is mostly the same for all rows, so what is made of it is kept. */
  private static Scalar test(String name, Function<String, Predicate<String>> compiler) {
    return Entries.stateful(
        name,
        List.of(TEXT, TEXT),
        BOOLEAN,
        () -> {
          Map<String, Predicate<String>> last = new HashMap<>();
          return (in, i, out) -> {
            String right = in[1].text(i);
            if (!last.containsKey(right)) {
              last.clear();
            }
            out.setBoolean(i, last.computeIfAbsent(right, compiler).test(in[0].text(i)));
          };
        });
  }

  private static Predicate<String> finder(Operator operator, String text) {
    Pattern pattern = Patterns.compile(operator, text);
    return value -> pattern.matcher(value).find();
  }

  /** Quotes make one word of several, and two quotes stand for one. */
  private static List<String> words(String search) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    boolean inQuotes = false;
    for (int at = 0; at < search.length(); ) {
      char c = search.charAt(at++);
      if (c == '"' && !search.startsWith("\"", at)) {
        inQuotes = !inQuotes;
      } else if (Character.isWhitespace(c) && !inQuotes) {
        words.add(word.toString());
        word.setLength(0);
      } else {
        word.append(c);
        at += c == '"' ? 1 : 0;
      }
    }
    words.add(word.toString());
    return words;
  }

  private static @Nullable String part(String text, long start, long length) {
    int[] points = text.codePoints().toArray();
    int from = (int) Math.min(start, points.length);
    return start < 0 || length < 0
        ? null
        : new String(points, from, (int) Math.min(length, (long) points.length - from));
  }

  /** As numbers if the text is one, and otherwise as texts. */
  private static int compare(Object number, String text) {
    BigDecimal own = Conversions.exact(number);
    BigDecimal other = Conversions.exact(text);
    if (other != null) {
      return own == null ? (int) Math.signum((Double) number) : own.compareTo(other);
    }
    return Conversions.text(number).toLowerCase(Locale.ROOT).compareTo(text);
  }

  /** Texts one after the other, of which null ones are empty. */
  public static Expr joined(List<Expr> texts) {
    return group(texts, Collections.nCopies(texts.size(), false));
  }

  /**
   * The same, but a constant is left out unless the values around it give it something to separate.
   */
  public static Expr group(List<Expr> texts, List<Boolean> areConstant) {
    Scalar function =
        scalar(
            "format",
            List.of(TEXT),
            TEXT,
            (in, i, out) -> {
              StringBuilder text = new StringBuilder();
              for (int part = 0; part < in.length; part++) {
                boolean isLast = part == in.length - 1;
                boolean isShown =
                    !areConstant.get(part)
                        || ((part == 0 || !text.isEmpty()) && (isLast || hasText(in[part + 1], i)));
                if (isShown && hasText(in[part], i)) {
                  Entries.checkedLength((long) text.length() + in[part].byteLength(i));
                  text.append(in[part].text(i));
                }
              }
              out.setString(i, text.toString());
            });
    return texts.isEmpty()
        ? Exprs.text("")
        : new Expr.Call(function.with(Trait.VARIADIC, Trait.TAKES_NULLS), texts, TEXT);
  }

  private static boolean hasText(Vector texts, int i) {
    return !texts.isNull(i) && texts.byteLength(i) > 0;
  }
}
