package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.Entries.badValue;
import static io.pql.engine.expr.Entries.checkedLength;
import static io.pql.engine.expr.Entries.scalar;
import static io.pql.engine.expr.Entries.text;
import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.COMPOSITE;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.SMALL_INTEGER;
import static io.pql.engine.expr.ValueType.TEXT;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.math.LongMath;
import io.pql.engine.EngineException;
import io.pql.engine.expr.Composite;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.FunctionEntry.Trait;
import io.pql.engine.expr.ValueType;
import io.pql.engine.value.Vector;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The functions of text. They count code points, from 1. */
final class TextFunctions {
  private static final List<ValueType> ONE = List.of(TEXT);
  private static final List<ValueType> TWO = List.of(TEXT, TEXT);
  private static final List<ValueType> COUNTED = List.of(TEXT, INTEGER);

  private TextFunctions() {}

  static List<Scalar> entries() {
    List<Scalar> all = new ArrayList<>(measures());
    all.addAll(parts());
    all.addAll(changes());
    for (String name : List.of("ltrim", "rtrim", "btrim")) {
      all.add(text(name, text -> trim(name, text, " ")));
      all.add(text(name, (text, characters) -> trim(name, text, characters)));
    }
    for (String name : List.of("lpad", "rpad")) {
      all.add(
          scalar(
              name,
              COUNTED,
              TEXT,
              (in, i, out) -> out.setString(i, pad(name, in[0].text(i), in[1].bits[i], " "))));
      all.add(
          scalar(
              name,
              List.of(TEXT, INTEGER, TEXT),
              TEXT,
              (in, i, out) ->
                  out.setString(i, pad(name, in[0].text(i), in[1].bits[i], in[2].text(i)))));
    }
    return all;
  }

  private static List<Scalar> measures() {
    return List.of(
        scalar("length", ONE, SMALL_INTEGER, (in, i, out) -> out.setInt(i, length(in[0].text(i)))),
        scalar(
            "octet_length", ONE, SMALL_INTEGER, (in, i, out) -> out.setInt(i, in[0].byteLength(i))),
        scalar(
            "ascii",
            ONE,
            SMALL_INTEGER,
            (in, i, out) -> out.setInt(i, in[0].text(i).codePoints().findFirst().orElse(0))),
        scalar(
            "position",
            TWO,
            SMALL_INTEGER,
            (in, i, out) -> out.setInt(i, find(in[1].text(i), in[0].text(i), 1))),
        scalar(
            "position",
            List.of(TEXT, TEXT, INTEGER),
            SMALL_INTEGER,
            (in, i, out) -> out.setInt(i, find(in[1].text(i), in[0].text(i), in[2].bits[i]))),
        scalar(
            "strpos",
            TWO,
            SMALL_INTEGER,
            (in, i, out) -> out.setInt(i, find(in[0].text(i), in[1].text(i), 1))),
        scalar(
            "starts_with",
            TWO,
            BOOLEAN,
            (in, i, out) -> out.setBoolean(i, in[0].text(i).startsWith(in[1].text(i)))),
        scalar(
            "ends_with",
            TWO,
            BOOLEAN,
            (in, i, out) -> out.setBoolean(i, in[0].text(i).endsWith(in[1].text(i)))),
        scalar(
            "contains",
            TWO,
            BOOLEAN,
            (in, i, out) -> out.setBoolean(i, in[0].text(i).contains(in[1].text(i)))));
  }

  private static List<Scalar> parts() {
    return List.of(
        scalar(
            "substring",
            COUNTED,
            TEXT,
            (in, i, out) -> out.setString(i, slice(in[0].text(i), in[1].bits[i], Long.MAX_VALUE))),
        scalar(
            "substring",
            List.of(TEXT, INTEGER, INTEGER),
            TEXT,
            (in, i, out) -> {
              if (in[2].bits[i] < 0) {
                throw badValue("SUBSTRING takes no negative length");
              }
              out.setString(
                  i,
                  slice(
                      in[0].text(i),
                      in[1].bits[i],
                      LongMath.saturatedAdd(in[1].bits[i], in[2].bits[i])));
            }),
        scalar(
            "left",
            COUNTED,
            TEXT,
            (in, i, out) -> {
              String text = in[0].text(i);
              long count = in[1].bits[i];
              out.setString(
                  i,
                  slice(text, 1, LongMath.saturatedAdd(count, count < 0 ? length(text) + 1L : 1)));
            }),
        scalar(
            "right",
            COUNTED,
            TEXT,
            (in, i, out) -> {
              String text = in[0].text(i);
              long count = in[1].bits[i];
              out.setString(
                  i,
                  slice(
                      text,
                      LongMath.saturatedSubtract(count < 0 ? 1 : length(text) + 1L, count),
                      Long.MAX_VALUE));
            }),
        scalar(
            "split_part",
            List.of(TEXT, TEXT, INTEGER),
            TEXT,
            (in, i, out) -> {
              List<String> parts = split(in[0].text(i), in[1].text(i));
              long number = in[2].bits[i];
              if (number == 0) {
                throw badValue("SPLIT_PART counts from 1, or from -1 at the end");
              }
              long index = number > 0 ? number - 1 : parts.size() + number;
              out.setString(i, index >= 0 && index < parts.size() ? parts.get((int) index) : "");
            }),
        scalar("string_to_array", TWO, COMPOSITE, TextFunctions::toArray).with(Trait.TAKES_NULLS));
  }

  /** A null separator stands between all characters. */
  private static void toArray(Vector[] in, int i, Vector out) {
    if (in[0].isNull(i)) {
      out.setNull(i);
      return;
    }
    String text = in[0].text(i);
    List<String> parts =
        text.isEmpty() || in[1].isNull(i)
            ? text.codePoints().mapToObj(Character::toString).toList()
            : split(text, in[1].text(i));
    out.setObject(i, array(parts, out));
  }

  private static List<Scalar> changes() {
    return List.of(
        text("upper", text -> text.toUpperCase(Locale.ROOT)),
        text("lower", text -> text.toLowerCase(Locale.ROOT)),
        text("initcap", TextFunctions::capitalize),
        text("reverse", text -> new StringBuilder(text).reverse().toString()),
        text("md5", TextFunctions::md5),
        text("soundex", text -> org.apache.calcite.runtime.SqlFunctions.soundex(ascii(text))),
        scalar(
            "difference",
            TWO,
            SMALL_INTEGER,
            (in, i, out) ->
                out.setInt(
                    i,
                    org.apache.calcite.runtime.SqlFunctions.difference(
                        ascii(in[0].text(i)), ascii(in[1].text(i))))),
        scalar(
            "space",
            List.of(INTEGER),
            TEXT,
            (in, i, out) -> out.setString(i, pad("rpad", "", in[0].bits[i], " "))),
        scalar(
            "chr",
            List.of(INTEGER),
            TEXT,
            (in, i, out) -> out.setString(i, character(in[0].bits[i]))),
        scalar(
            "repeat",
            COUNTED,
            TEXT,
            (in, i, out) -> {
              int times = checkedLength(Math.max(0, in[1].bits[i]));
              checkedLength((long) times * in[0].byteLength(i));
              out.setString(i, in[0].text(i).repeat(times));
            }),
        scalar(
            "replace",
            List.of(TEXT, TEXT, TEXT),
            TEXT,
            (in, i, out) ->
                out.setString(i, join(split(in[0].text(i), in[1].text(i)), in[2].text(i)))),
        scalar(
            "translate",
            List.of(TEXT, TEXT, TEXT),
            TEXT,
            (in, i, out) ->
                out.setString(i, translate(in[0].text(i), in[1].text(i), in[2].text(i)))),
        scalar(
            "overlay",
            List.of(TEXT, TEXT, INTEGER),
            TEXT,
            (in, i, out) -> out.setString(i, overlay(in, i, length(in[1].text(i))))),
        scalar(
            "overlay",
            List.of(TEXT, TEXT, INTEGER, INTEGER),
            TEXT,
            (in, i, out) -> out.setString(i, overlay(in, i, in[3].bits[i]))),
        scalar("concat", ONE, TEXT, (in, i, out) -> out.setString(i, join(present(in, 0, i), "")))
            .with(Trait.VARIADIC),
        text("||", (left, right) -> join(List.of(left, right), "")),
        scalar(
                "concat_ws",
                TWO,
                TEXT,
                (in, i, out) -> {
                  if (in[0].isNull(i)) {
                    out.setNull(i);
                  } else {
                    out.setString(i, join(present(in, 1, i), in[0].text(i)));
                  }
                })
            .with(Trait.VARIADIC, Trait.TAKES_NULLS));
  }

  static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  /** The characters from one position up to another; those that there are of them. */
  static String slice(String text, long from, long to) {
    long end = length(text) + 1L;
    int first = (int) Math.max(1, Math.min(from, end)) - 1;
    int last = (int) Math.max(first + 1L, Math.min(to, end)) - 1;
    return text.substring(text.offsetByCodePoints(0, first), text.offsetByCodePoints(0, last));
  }

  /** A negative start searches backwards, counted from the end. */
  private static long find(String text, String wanted, long start) {
    int length = length(text);
    if (start == 0) {
      throw badValue("POSITION counts from 1");
    } else if (start > length + 1L || start < -length) {
      return 0;
    }
    int from = text.offsetByCodePoints(0, (int) (start > 0 ? start - 1 : length + start));
    int found =
        start > 0
            ? text.indexOf(wanted, from)
            : text.lastIndexOf(wanted, from + 1 - wanted.length());
    return found < 0 ? 0 : text.codePointCount(0, found) + 1;
  }

  private static List<String> split(String text, String separator) {
    return separator.isEmpty() ? List.of(text) : Splitter.on(separator).splitToList(text);
  }

  static String join(List<String> parts, String separator) {
    checkedLength(
        parts.stream().mapToLong(part -> (long) part.length() + separator.length()).sum());
    return String.join(separator, parts);
  }

  static Composite array(List<? extends @Nullable String> texts, Vector model) {
    Vector items = new Vector(texts.size(), model.dictionaries());
    for (int i = 0; i < texts.size(); i++) {
      items.setBoxed(i, texts.get(i));
    }
    return new Composite(items, List.of(TEXT), false);
  }

  private static List<String> present(Vector[] in, int from, int i) {
    return Arrays.stream(in, from, in.length)
        .filter(texts -> !texts.isNull(i))
        .map(texts -> texts.text(i))
        .toList();
  }

  private static String trim(String side, String text, String characters) {
    int from = 0;
    int to = text.length();
    while (!side.equals("rtrim") && from < to && characters.indexOf(text.codePointAt(from)) >= 0) {
      from = text.offsetByCodePoints(from, 1);
    }
    while (!side.equals("ltrim")
        && from < to
        && characters.indexOf(text.codePointBefore(to)) >= 0) {
      to = text.offsetByCodePoints(to, -1);
    }
    return text.substring(from, to);
  }

  static String pad(String side, String text, long length, String filler) {
    int missing = checkedLength(Math.max(0, length)) - length(text);
    if (missing <= 0 || filler.isEmpty()) {
      return slice(text, 1, length + 1);
    }
    String padding = slice(filler.repeat(missing / length(filler) + 1), 1, missing + 1L);
    return side.equals("lpad") ? padding + text : text + padding;
  }

  private static String overlay(Vector[] in, int i, long length) {
    String text = in[0].text(i);
    return slice(text, 1, in[2].bits[i])
        + in[1].text(i)
        + slice(text, Math.addExact(in[2].bits[i], length), Long.MAX_VALUE);
  }

  private static String capitalize(String text) {
    StringBuilder result = new StringBuilder();
    boolean inWord = false;
    for (int character : text.codePoints().toArray()) {
      result.appendCodePoint(
          inWord ? Character.toLowerCase(character) : Character.toUpperCase(character));
      inWord = Character.isLetterOrDigit(character);
    }
    return result.toString();
  }

  private static String translate(String text, String from, String to) {
    StringBuilder result = new StringBuilder();
    text.codePoints()
        .mapToObj(Character::toString)
        .forEach(
            character -> {
              long place = find(from, character, 1);
              result.append(place == 0 ? character : slice(to, place, place + 1));
            });
    return result.toString();
  }

  private static String character(long code) {
    if (code < 0
        || code > Character.MAX_CODE_POINT
        || Character.getType((int) code) == Character.SURROGATE) {
      throw badValue(code + " is the code of no character");
    }
    return Character.toString((int) code);
  }

  private static String ascii(String text) {
    return CharMatcher.ascii().retainFrom(text);
  }

  private static String md5(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new EngineException(EngineException.Kind.BAD_VALUE, "this JVM has no MD5", e);
    }
  }
}
