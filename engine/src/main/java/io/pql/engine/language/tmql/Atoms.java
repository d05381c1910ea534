package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Characteristic;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Scalars;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.tmql.TmqlStatement;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The values that are no items, and what makes any two values equal. Besides those here there are
 * Long, Double, Boolean, String and Instant.
 */
final class Atoms {
  static final String XSD = requireNonNull(TmqlStatement.PREDEFINED.get("xsd"));

  private static final Pattern IRI =
      Pattern.compile("([a-zA-Z][a-zA-Z0-9+.-]*://|urn:|file:)[^\\s<>{}|^`\"]*");
  private static final Pattern MOMENT =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)(?:T(\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?))?(Z|[+-]\\d\\d:\\d\\d)?");

  /** The one value of its type. */
  enum Undefined {
    UNDEF
  }

  /** An IRI, a date, or text of an unknown type. */
  record Typed(Object value, String datatype) {
    boolean isKnown() {
      return datatype.equals(XSD + "anyURI") || value instanceof Instant;
    }
  }

  /** An element, and the white space that it keeps inside another. */
  record Xml(String before, String text, String after) {}

  /** Two or more values. A tuple of one is that value itself. */
  record Tuple(List<Object> values) {}

  private Atoms() {}

  static Object tuple(List<Object> values) {
    return values.size() == 1 ? values.get(0) : new Tuple(values);
  }

  static List<Object> valuesOf(Object tuple) {
    return tuple instanceof Tuple several ? several.values : List.of(tuple);
  }

  static Typed iri(String text) {
    return new Typed(text, XSD + "anyURI");
  }

  static boolean isIri(String text) {
    return IRI.matcher(text).matches();
  }

  /** An atom from its text, and from a data type if it has one. */
  static Object parse(String text, @Nullable String datatype, ZoneId zone, Position at) {
    if (datatype == null || datatype.isEmpty()) {
      return datatype != null ? Undefined.UNDEF : isIri(text) ? iri(text) : text;
    }
    try {
      return switch (datatype.startsWith(XSD) ? datatype.substring(XSD.length()) : "") {
        case "string" -> text;
        case "integer" -> whole(text, at);
        case "decimal" -> Double.valueOf(checked(text, "[+-]?(\\d+\\.?\\d*|\\.\\d+)"));
        case "boolean" -> Boolean.valueOf(checked(text, "true|false|1|0").matches("true|1"));
        case "date" -> new Typed(moment(checked(text, "[^T]*"), zone), datatype);
        case "dateTime" -> moment(text, zone);
        default -> new Typed(text, datatype);
      };
    } catch (IllegalArgumentException | DateTimeException e) {
      throw StatementException.meaning(
          at, Oddities.quote(text) + " is no " + datatype.substring(XSD.length()));
    }
  }

  private static Long whole(String text, Position at) {
    try {
      return Long.valueOf(checked(text, "[+-]?\\d+"));
    } catch (NumberFormatException e) {
      throw EngineException.at(
          EngineException.Kind.OUT_OF_RANGE,
          at,
          "this integer does not fit 64 bits; write it as a decimal");
    }
  }

  private static String checked(String text, String form) {
    if (!text.matches(form)) {
      throw new IllegalArgumentException(text);
    }
    return text;
  }

  private static Instant moment(String text, ZoneId zone) {
    Matcher parts = MOMENT.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(text);
    }
    return LocalDate.parse(parts.group(1))
        .atTime(parts.group(2) == null ? LocalTime.MIN : LocalTime.parse(parts.group(2)))
        .atZone(parts.group(3) == null ? zone : ZoneOffset.of(parts.group(3)))
        .toInstant()
        .truncatedTo(java.time.temporal.ChronoUnit.MILLIS);
  }

  /** A pending characteristic as its value; anything else as it is. */
  static Object atomified(Object value) {
    if (value instanceof Tuple tuple) {
      return new Tuple(Lists.map(tuple.values, Atoms::atomified));
    }
    return value instanceof Characteristic pending && pending.isPending() ? pending.value() : value;
  }

  /** The same, and an IRI as a string and a date as an instant. */
  static Object plain(Object value) {
    Object atom =
        value instanceof Characteristic pending && pending.isPending() ? pending.value() : value;
    return atom instanceof Typed typed && typed.isKnown() ? typed.value : atom;
  }

  /** What is equal for equal values and tuples. */
  static Object keyOf(Object value) {
    Object plain = plain(value);
    if (plain instanceof Double number) {
      return Scalars.keyOf(number);
    } else if (plain instanceof Tuple tuple) {
      return Lists.map(tuple.values, Atoms::keyOf);
    } else if (plain instanceof Item.Made made) {
      return made.identity();
    } else if (plain instanceof Association association && association.home() != null) {
      return new Association(association.type(), association.roles(), association.scope(), null);
    } else if (plain instanceof Characteristic characteristic) {
      return characteristic.of(Item.identity(characteristic.owner()), false);
    }
    return plain instanceof Xml xml ? new Xml("", xml.text, "") : plain;
  }

  static Object datatypeOf(Object value) {
    Object atom = value instanceof Characteristic characteristic ? characteristic.value() : value;
    if (atom instanceof Typed typed) {
      return iri(typed.datatype);
    } else if (atom instanceof Item || atom instanceof Undefined) {
      return Undefined.UNDEF;
    }
    return iri(
        XSD
            + (atom instanceof Long
                ? "integer"
                : atom instanceof Double
                    ? "decimal"
                    : atom instanceof Boolean
                        ? "boolean"
                        : atom instanceof Instant
                            ? "dateTime"
                            : atom instanceof Xml ? "anyType" : "string"));
  }

  /** Roughly the heap that it takes where it is kept. */
  static long bytesOf(Object value) {
    if (value instanceof Tuple tuple) {
      return 48 + tuple.values.stream().mapToLong(Atoms::bytesOf).sum();
    } else if (value instanceof Characteristic characteristic) {
      return 64 + bytesOf(characteristic.value());
    } else if (value instanceof Xml xml) {
      return 32 + bytesOf(xml.text);
    }
    return value instanceof String text
        ? 48L + text.length()
        : value instanceof Association ? 192 : value instanceof Item.Made ? 1024 : 32;
  }
}
