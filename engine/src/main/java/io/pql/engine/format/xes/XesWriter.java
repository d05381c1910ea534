package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogSink;
import io.pql.engine.store.StoredAttributes;
import io.pql.engine.value.Attribute;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes one log as an XES document in UTF-8. */
public final class XesWriter implements LogSink {
  private static final int MOST_KEYS_KEPT = 4096;
  private static final byte[] START_TRACE = "\t<trace>\n".getBytes(UTF_8);
  private static final byte[] END_TRACE = "\t</trace>\n".getBytes(UTF_8);
  private static final byte[] START_EVENT = "\t\t<event>\n".getBytes(UTF_8);
  private static final byte[] END_EVENT = "\t\t</event>\n".getBytes(UTF_8);
  private static final byte[] END_VALUE = "\"/>\n".getBytes(UTF_8);

  private final XmlOutput out;

  /** By depth. */
  private final List<Level> levels = new ArrayList<>();

  /** The stream is flushed at the end of the log, and never closed. */
  public XesWriter(OutputStream stream, ZoneId zone) {
    out = new XmlOutput(stream, zone);
  }

  @Override
  public void startLog(LogHeader header, List<Attribute> attributes) throws IOException {
    out.markup("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<log");
    xmlAttribute("xes.version", Objects.requireNonNullElse(header.version(), "1.0"));
    if (header.features() != null) {
      xmlAttribute("xes.features", header.features());
    }
    out.markup(" xmlns=\"http://www.xes-standard.org/\">\n");
    for (LogHeader.Extension extension : header.extensions()) {
      out.markup("\t<extension");
      xmlAttribute("name", extension.name());
      xmlAttribute("prefix", extension.prefix());
      xmlAttribute("uri", extension.uri());
      out.markup("/>\n");
    }
    for (Scope scope : List.of(Scope.TRACE, Scope.EVENT)) {
      List<Attribute> globals =
          header.globals().stream()
              .filter(global -> global.scope() == scope)
              .map(LogHeader.Global::attribute)
              .toList();
      if (!globals.isEmpty()) {
        out.markup("\t<global scope=\"" + scope + "\">\n");
        write(globals, 2);
        out.markup("\t</global>\n");
      }
    }
    for (LogHeader.Classifier classifier : header.classifiers()) {
      out.markup(
          classifier.scope() == Scope.TRACE ? "\t<classifier scope=\"trace\"" : "\t<classifier");
      xmlAttribute("name", classifier.name());
      xmlAttribute("keys", classifier.keys());
      out.markup("/>\n");
    }
    write(attributes, 1);
  }

  @Override
  public void startTrace(List<Attribute> attributes) throws IOException {
    out.bytes(START_TRACE);
    write(attributes, 2);
  }

  @Override
  public void startTrace(StoredAttributes traces, int row) throws IOException {
    out.bytes(START_TRACE);
    traces.visit(row, level(2));
  }

  @Override
  public void event(List<Attribute> attributes) throws IOException {
    out.bytes(START_EVENT);
    write(attributes, 3);
    out.bytes(END_EVENT);
  }

  @Override
  public void event(StoredAttributes events, int row) throws IOException {
    out.bytes(START_EVENT);
    events.visit(row, level(3));
    out.bytes(END_EVENT);
  }

  @Override
  public void endTrace() throws IOException {
    out.bytes(END_TRACE);
  }

  @Override
  public void endLog() throws IOException {
    out.markup("</log>\n");
    out.flush();
  }

  private void write(List<Attribute> attributes, int depth) throws IOException {
    Level level = level(depth);
    for (int i = 0; i < attributes.size(); i++) {
      level.attribute(attributes.get(i));
    }
  }

  private Level level(int depth) {
    while (levels.size() <= depth) {
      levels.add(new Level(levels.size()));
    }
    return levels.get(depth);
  }

  /** All that stands before the value of a plain attribute. */
  private record Opening(String key, byte kind, byte[] bytes) {}

  /** Writes the attributes at one depth, and keeps how each key was last opened. */
  private final class Level implements StoredAttributes.Visitor {
    private final int depth;
    private final Map<String, Opening> byKey = new HashMap<>();
    private @Nullable Opening[] byColumn = {};

    Level(int depth) {
      this.depth = depth;
    }

    @Override
    public void scalar(int column, String key, Vector values, int i) throws IOException {
      byte kind = values.kinds[i];
      Opening opening = column < byColumn.length ? byColumn[column] : null;
      if (opening == null || opening.kind != kind || !opening.key.equals(key)) {
        opening = opening(key, kind);
        byColumn = column < byColumn.length ? byColumn : Arrays.copyOf(byColumn, column + 1);
        byColumn[column] = opening;
      }
      out.bytes(opening.bytes);
      switch (kind) {
        case Kinds.FLOAT -> out.real(values.number(i));
        case Kinds.DATE -> out.date(values.bits[i]);
        default -> out.text(String.valueOf(values.boxed(i)));
      }
      out.bytes(END_VALUE);
    }

    @Override
    public void attribute(Attribute attribute) throws IOException {
      Object value = attribute.value();
      if (value != null && attribute.children().isEmpty()) {
        out.bytes(opening(attribute.key(), attribute.kind()).bytes);
        value(value);
        out.bytes(END_VALUE);
      } else {
        writeUnusual(attribute, depth);
      }
    }

    private Opening opening(String key, byte kind) {
      Opening opening = byKey.get(key);
      if (opening == null || opening.kind != kind) {
        String tag = "<" + Kinds.elementName(kind) + " key=\"" + XmlOutput.escaped(key);
        opening =
            new Opening(key, kind, ("\t".repeat(depth) + tag + "\" value=\"").getBytes(UTF_8));
        if (byKey.size() == MOST_KEYS_KEPT) {
          byKey.clear();
        }
        byKey.put(key, opening);
      }
      return opening;
    }
  }

  private void value(Object value) throws IOException {
    if (value instanceof Double number) {
      out.real(number);
    } else if (value instanceof Instant instant) {
      out.date(instant.toEpochMilli());
    } else {
      out.text(value.toString());
    }
  }

  private void writeUnusual(Attribute attribute, int depth) throws IOException {
    // XES has no null but a float's NaN. What is nested in one is kept in a container.
    Object value =
        attribute.value() == null && attribute.kind() == Kinds.FLOAT ? "NaN" : attribute.value();
    boolean valueless = value == null && !Kinds.isCollection(attribute.kind());
    if (valueless && attribute.children().isEmpty()) {
      return;
    }
    String indent = "\t".repeat(depth);
    String element = Kinds.elementName(valueless ? Kinds.CONTAINER : attribute.kind());
    out.markup(indent + "<" + element);
    xmlAttribute("key", attribute.key());
    if (value != null) {
      xmlAttribute("value", value);
    }
    if (attribute.kind() != Kinds.LIST
        && attribute.items().isEmpty()
        && attribute.children().isEmpty()) {
      out.markup("/>\n");
      return;
    }
    out.markup(">\n");
    write(attribute.children(), depth + 1);
    if (attribute.kind() == Kinds.LIST) {
      out.markup(indent + "\t<values>\n");
      write(attribute.items(), depth + 2);
      out.markup(indent + "\t</values>\n");
    } else {
      write(attribute.items(), depth + 1);
    }
    out.markup(indent + "</" + element + ">\n");
  }

  private void xmlAttribute(String name, Object value) throws IOException {
    out.markup(" " + name + "=\"");
    value(value);
    out.markup("\"");
  }
}
