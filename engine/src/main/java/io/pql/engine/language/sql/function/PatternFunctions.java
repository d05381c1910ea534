package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.Entries.badValue;
import static io.pql.engine.expr.Entries.checkedLength;
import static io.pql.engine.expr.Entries.stateful;
import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.COMPOSITE;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.SMALL_INTEGER;
import static io.pql.engine.expr.ValueType.TEXT;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import io.pql.engine.Oddities;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.Patterns;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Lists;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;

/** LIKE, SIMILAR TO and regular expressions, all on RE2/J, which matches in linear time. */
final class PatternFunctions {
  private static final List<ValueType> TWO = List.of(TEXT, TEXT);
  private static final List<ValueType> THREE = List.of(TEXT, TEXT, TEXT);

  /** Is given a matcher of the first argument, which has not searched yet. */
  private interface Code {
    void apply(Matcher matcher, Vector[] in, int i, Vector out);
  }

  private PatternFunctions() {}

  static List<Scalar> entries() {
    List<Scalar> all = new ArrayList<>();
    for (List<ValueType> parameters : List.of(TWO, THREE)) {
      all.add(wildcards("like", parameters));
      all.add(wildcards("ilike", parameters));
      all.add(wildcards("similar to", parameters));
    }
    regex(
        all,
        "regexp_like",
        TWO,
        BOOLEAN,
        (matcher, in, i, out) -> out.setBoolean(i, matcher.find()));
    regex(
        all,
        "regexp_full_match",
        TWO,
        BOOLEAN,
        (matcher, in, i, out) -> out.setBoolean(i, matcher.matches()));
    regex(all, "regexp_match", TWO, COMPOSITE, PatternFunctions::groups);
    regex(all, "regexp_replace", THREE, TEXT, PatternFunctions::replace);
    regex(all, "regexp_split_to_array", TWO, COMPOSITE, PatternFunctions::split);
    regex(
        all,
        "regexp_extract",
        TWO,
        TEXT,
        (matcher, in, i, out) -> out.setString(i, extract(matcher, 0)));
    regex(
        all,
        "regexp_extract",
        List.of(TEXT, TEXT, INTEGER),
        TEXT,
        (matcher, in, i, out) -> out.setString(i, extract(matcher, in[2].bits[i])));
    all.add(
        regex(
            "regexp_substr",
            TWO,
            TEXT,
            false,
            (matcher, in, i, out) -> out.setBoxed(i, matcher.find() ? matcher.group() : null)));
    all.add(
        regex(
            "substring",
            TWO,
            TEXT,
            false,
            (matcher, in, i, out) ->
                out.setBoxed(
                    i, matcher.find() ? matcher.group(Math.min(1, matcher.groupCount())) : null)));
    all.add(
        regex(
            "regexp_count",
            TWO,
            SMALL_INTEGER,
            false,
            (matcher, in, i, out) -> {
              long count = 0;
              while (matcher.find()) {
                count++;
              }
              out.setInt(i, count);
            }));
    return all;
  }

  /** With and without flags as one more argument. */
  private static void regex(
      List<Scalar> all, String name, List<ValueType> parameters, ValueType result, Code code) {
    all.add(regex(name, parameters, result, false, code));
    all.add(regex(name, Lists.concat(parameters, List.of(TEXT)), result, true, code));
  }

  private static Scalar regex(
      String name, List<ValueType> parameters, ValueType result, boolean hasFlags, Code code) {
    return stateful(
        name,
        parameters,
        result,
        () -> {
          LastText<Pattern> exact =
              new LastText<>(text -> Patterns.compile(Operator.MATCHES, text));
          LastText<Pattern> anyCase =
              new LastText<>(text -> Patterns.compile(Operator.MATCHES, "(?i)" + text));
          return (in, i, out) -> {
            String flags = hasFlags ? in[in.length - 1].text(i) : "";
            if (!CharMatcher.anyOf("cgis").matchesAllOf(flags)) {
              throw badValue(
                  "the flags of a regular expression are i for any case, c for exact case, and g"
                      + " for every match");
            }
            code.apply(
                (flags.lastIndexOf('i') > flags.lastIndexOf('c') ? anyCase : exact)
                    .of(in[1], i)
                    .matcher(in[0].text(i)),
                in,
                i,
                out);
          };
        });
  }

  /** As in DuckDB, no match gives the empty text. */
  private static String extract(Matcher matcher, long group) {
    if (group < 0 || group > matcher.groupCount()) {
      throw badValue("the regular expression has no group " + group);
    }
    return matcher.find() ? Strings.nullToEmpty(matcher.group((int) group)) : "";
  }

  private static void groups(Matcher matcher, Vector[] in, int i, Vector out) {
    if (matcher.find()) {
      out.setObject(
          i,
          TextFunctions.array(
              IntStream.rangeClosed(Math.min(1, matcher.groupCount()), matcher.groupCount())
                  .mapToObj(matcher::group)
                  .toList(),
              out));
    } else {
      out.setNull(i);
    }
  }

  private static void split(Matcher matcher, Vector[] in, int i, Vector out) {
    String text = in[0].text(i);
    List<String> parts = new ArrayList<>();
    int from = 0;
    while (matcher.find()) {
      if (matcher.end() > from && matcher.start() < text.length()) {
        parts.add(text.substring(from, matcher.start()));
        from = matcher.end();
      }
    }
    parts.add(text.substring(from));
    out.setObject(i, TextFunctions.array(parts, out));
  }

  /**
   * The first match, or all with the flag g. In the replacement, \1 is a group and \& the match.
   */
  private static void replace(Matcher matcher, Vector[] in, int i, Vector out) {
    String text = in[0].text(i);
    String replacement = in[2].text(i);
    boolean all = in.length > 3 && in[3].text(i).contains("g");
    StringBuilder result = new StringBuilder();
    int from = 0;
    for (boolean more = true; more && matcher.find(); more = all) {
      result.append(text, from, matcher.start());
      for (int at = 0; at < replacement.length(); at++) {
        int code =
            replacement.charAt(at) == '\\' && at + 1 < replacement.length()
                ? "&123456789\\".indexOf(replacement.charAt(at + 1))
                : -1;
        at += code < 0 ? 0 : 1;
        if (code < 0 || code > 9) {
          result.append(replacement.charAt(at));
        } else if (code <= matcher.groupCount()) {
          result.append(Strings.nullToEmpty(matcher.group(code)));
        }
        checkedLength(result.length());
      }
      from = matcher.end();
    }
    out.setString(i, result.append(text, from, text.length()).toString());
  }

  private static Scalar wildcards(String name, List<ValueType> parameters) {
    boolean anyCase = name.equals("ilike");
    return stateful(
        name,
        parameters,
        BOOLEAN,
        () -> {
          Function<String, LastText<Pattern>> patterns =
              escape -> new LastText<>(text -> compile(name, text, escape));
          LastText<Pattern> unescaped = patterns.apply("");
          LastText<LastText<Pattern>> escaped = new LastText<>(patterns);
          return (in, i, out) -> {
            String text = anyCase ? in[0].text(i).toLowerCase(Locale.ROOT) : in[0].text(i);
            out.setBoolean(
                i,
                (in.length == 2 ? unescaped : escaped.of(in[2], i))
                    .of(in[1], i)
                    .matcher(text)
                    .matches());
          };
        });
  }

  private static Pattern compile(String name, String pattern, String escape) {
    if (TextFunctions.length(escape) > 1) {
      throw badValue("ESCAPE takes one character, or none");
    }
    String syntax = name.equals("similar to") ? "|*+?{}()[]^-," : "";
    StringBuilder regex = new StringBuilder();
    boolean isEscaped = false;
    boolean inClass = false;
    for (int code : pattern.codePoints().toArray()) {
      String character = Character.toString(code);
      if (!isEscaped && character.equals(escape)) {
        isEscaped = true;
        continue;
      } else if (!isEscaped && !inClass && (code == '%' || code == '_')) {
        regex.append(code == '%' ? ".*" : ".");
      } else if (!isEscaped && syntax.contains(character) && (inClass || code != '^')) {
        inClass = code == '[' || (inClass && code != ']');
        regex.append(character);
      } else if (code < 0x80 && !Character.isLetterOrDigit(code)) {
        regex.append("\\x").append(HexFormat.of().toHexDigits((byte) code));
      } else {
        regex.append(name.equals("ilike") ? character.toLowerCase(Locale.ROOT) : character);
      }
      isEscaped = false;
    }
    if (isEscaped) {
      throw badValue("the pattern " + Oddities.quote(pattern) + " ends with its escape character");
    }
    return Patterns.compile(Operator.MATCHES, regex.toString());
  }
}
