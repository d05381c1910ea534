package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Characteristic;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.sequence.Scalars;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.value.ValueText;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Values as text and as XTM, and their order, which falls back on their text. */
final class Texts {
  private final SourceMap source;
  private final Axes direct;
  private final Cancellation cancellation;

  Texts(SourceMap source, Cancellation cancellation) {
    this.source = source;
    this.direct = new Axes(source, false);
    this.cancellation = cancellation;
  }

  /** Of a value or a tuple. */
  String of(Object value) {
    Object plain = Atoms.plain(value);
    if (plain instanceof Atoms.Tuple tuple) {
      return joined(Sequence.ofAll(tuple.values()), this::of, ",");
    } else if (plain instanceof Topic topic) {
      return source.idOf(topic);
    } else if (plain instanceof Association association) {
      return of(association.type())
          + association.roles().stream()
              .map(role -> of(role.type()) + ": " + of(role.player()))
              .collect(Collectors.joining(", ", "(", ")"));
    } else if (plain instanceof Characteristic characteristic) {
      return of(characteristic.type()) + ": " + of(characteristic.value());
    }
    return plain instanceof Atoms.Xml xml
        ? xml.text()
        : plain instanceof Atoms.Typed typed
            ? of(typed.value())
            : plain instanceof Atoms.Undefined ? "undef" : ValueText.of(plain);
  }

  <T> String joined(Sequence<T> values, Function<T, String> each, String between) {
    return values.checking(cancellation).map(each).joined(between);
  }

  /** What is made by topic map content is shown whole. */
  String cell(Object value) {
    return value instanceof Item.Made
            || (value instanceof Association association && association.home() != null)
        ? xtm((Item) value)
        : of(value);
  }

  /** For a message. */
  String describe(@Nullable Object value) {
    Object plain = value == null ? null : Atoms.plain(value);
    if (plain == null || plain instanceof Atoms.Undefined) {
      return plain == null ? "nothing" : "undef";
    }
    String kind =
        plain instanceof Atoms.Tuple
            ? "tuple"
            : plain instanceof Topic
                ? "topic"
                : plain instanceof Item
                    ? "item"
                    : plain instanceof Number
                        ? "number"
                        : plain instanceof String ? "string" : "value";
    return "the " + kind + " " + Oddities.quote(of(plain));
  }

  private static int rank(Object plain) {
    if (plain instanceof Number || plain instanceof Instant) {
      return plain instanceof Number ? 0 : 1;
    } else if (plain instanceof Boolean || plain instanceof String) {
      return plain instanceof Boolean ? 2 : 3;
    }
    return plain instanceof Item.Component ? 4 : plain instanceof Atoms.Undefined ? 6 : 5;
  }

  int compare(Object left, Object right) {
    Object one = Atoms.plain(left);
    Object other = Atoms.plain(right);
    if (rank(one) != rank(other)) {
      return rank(one) - rank(other);
    } else if (one instanceof Number number) {
      return Scalars.compare(number, (Number) other);
    } else if (one instanceof Instant instant) {
      return instant.compareTo((Instant) other);
    } else if (one instanceof Item.Component a && other instanceof Item.Component b) {
      return a.scope() == b.scope()
          ? a.row() - b.row()
          : a.scope().isBelow(b.scope()) ? -inFile(b, a) : inFile(a, b);
    }
    return Scalars.compare(of(one), of(other));
  }

  /** A log or a trace stands before what it contains. */
  private int inFile(Item.Component above, Item.Component below) {
    return below.row() >= source.data.starts(above.scope(), below.scope())[above.row()] ? -1 : 1;
  }

  static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&apos;");
  }

  private String references(String element, Collection<? extends Item> topics) {
    return topics.isEmpty()
        ? ""
        : topics.stream()
            .map(this::reference)
            .collect(Collectors.joining("", "<" + element + ">", "</" + element + ">"));
  }

  private String reference(Item topic) {
    return "<topicRef href=\"#" + escaped(of(topic)) + "\"/>";
  }

  String xtm(Item item) {
    if (item instanceof Association association) {
      return "<association>"
          + references("type", List.of(association.type()))
          + references("scope", association.scope())
          + association.roles().stream()
              .map(
                  role ->
                      "<role>"
                          + references("type", List.of(role.type()))
                          + reference(role.player())
                          + "</role>")
              .collect(Collectors.joining())
          + "</association>";
    } else if (item instanceof Characteristic each) {
      String head = references("type", List.of(each.type())) + references("scope", each.scope());
      String value = escaped(of(each.value()));
      return each.isName()
          ? "<name>" + head + "<value>" + value + "</value></name>"
          : "<occurrence>"
              + head
              + "<resourceData datatype=\""
              + escaped(
                  of(
                      Atoms.datatypeOf(
                          Atoms.plain(each.value()) instanceof Instant moment ? moment : each)))
              + "\">"
              + value
              + "</resourceData></occurrence>";
    }
    Description all = description((Topic) item);
    StringBuilder text = new StringBuilder("<topic id=\"" + escaped(of(item)) + "\">");
    all.indicators()
        .forEach(
            iri -> text.append("<subjectIdentifier href=\"").append(escaped(iri)).append("\"/>"));
    all.locators()
        .forEach(iri -> text.append("<subjectLocator href=\"").append(escaped(iri)).append("\"/>"));
    text.append(references("instanceOf", all.types()));
    all.characteristics().stream()
        .sorted(Comparator.comparing(each -> !each.isName()))
        .forEach(each -> text.append(xtm(each)));
    return text.append("</topic>").toString();
  }

  /** All that is said of a topic itself. */
  Description description(Topic topic) {
    if (topic instanceof Item.Made made) {
      return requireNonNull(made.map().of(made.identity()));
    }
    Description all = new Description();
    all.indicators().addAll(source.indicators(topic));
    all.locators().addAll(source.locators(topic));
    all.types().addAll(direct.taxonomy.directTypes(topic, null));
    source.characteristics(topic, null).forEach(all.characteristics()::add);
    return all;
  }
}
