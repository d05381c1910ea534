package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogSink;
import io.pql.engine.value.Attribute;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Scope;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes one log as an XES document in UTF-8. */
public final class XesWriter implements LogSink {
  /** XML Schema has no offset beyond this, and none with seconds. */
  private static final int LARGEST_OFFSET = 14 * 3600;

  private final Writer out;
  private final ZoneId zone;

  /** The stream is flushed at the end of the log, and never closed. */
  public XesWriter(OutputStream stream, ZoneId zone) {
    this.zone = zone;
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
  }

  @Override
  public void startLog(LogHeader header, List<Attribute> attributes) throws IOException {
    out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<log");
    xmlAttribute("xes.version", Objects.requireNonNullElse(header.version(), "1.0"));
    if (header.features() != null) {
      xmlAttribute("xes.features", header.features());
    }
    out.write(" xmlns=\"http://www.xes-standard.org/\">\n");
    for (LogHeader.Extension extension : header.extensions()) {
      out.write("\t<extension");
      xmlAttribute("name", extension.name());
      xmlAttribute("prefix", extension.prefix());
      xmlAttribute("uri", extension.uri());
      out.write("/>\n");
    }
    for (Scope scope : List.of(Scope.TRACE, Scope.EVENT)) {
      List<Attribute> globals =
          header.globals().stream()
              .filter(global -> global.scope() == scope)
              .map(LogHeader.Global::attribute)
              .toList();
      if (!globals.isEmpty()) {
        out.write("\t<global scope=\"" + scope + "\">\n");
        write(globals, 2);
        out.write("\t</global>\n");
      }
    }
    for (LogHeader.Classifier classifier : header.classifiers()) {
      out.write(
          classifier.scope() == Scope.TRACE ? "\t<classifier scope=\"trace\"" : "\t<classifier");
      xmlAttribute("name", classifier.name());
      xmlAttribute("keys", classifier.keys());
      out.write("/>\n");
    }
    write(attributes, 1);
  }

  @Override
  public void startTrace(List<Attribute> attributes) throws IOException {
    out.write("\t<trace>\n");
    write(attributes, 2);
  }

  @Override
  public void event(List<Attribute> attributes) throws IOException {
    out.write("\t\t<event>\n");
    write(attributes, 3);
    out.write("\t\t</event>\n");
  }

  @Override
  public void endTrace() throws IOException {
    out.write("\t</trace>\n");
  }

  @Override
  public void endLog() throws IOException {
    out.write("</log>\n");
    out.flush();
  }

  private void write(List<Attribute> attributes, int depth) throws IOException {
    String indent = "\t".repeat(depth);
    for (Attribute attribute : attributes) {
      Object value = attribute.value();
      // XES has no null but a float's NaN. What is nested in one is kept in a container.
      boolean valueless =
          value == null && attribute.kind() != Kinds.FLOAT && !Kinds.isCollection(attribute.kind());
      if (valueless && attribute.children().isEmpty()) {
        continue;
      }
      String element = Kinds.elementName(valueless ? Kinds.CONTAINER : attribute.kind());
      out.write(indent + "<" + element);
      xmlAttribute("key", attribute.key());
      if (value instanceof Double number && number.isInfinite()) {
        xmlAttribute("value", number > 0 ? "INF" : "-INF");
      } else if (value instanceof Instant instant) {
        xmlAttribute("value", dateTime(instant));
      } else if (value != null) {
        xmlAttribute("value", ValueText.of(value));
      } else if (attribute.kind() == Kinds.FLOAT) {
        xmlAttribute("value", "NaN");
      }
      if (attribute.kind() != Kinds.LIST
          && attribute.items().isEmpty()
          && attribute.children().isEmpty()) {
        out.write("/>\n");
        continue;
      }
      out.write(">\n");
      write(attribute.children(), depth + 1);
      if (attribute.kind() == Kinds.LIST) {
        out.write(indent + "\t<values>\n");
        write(attribute.items(), depth + 2);
        out.write(indent + "\t</values>\n");
      } else {
        write(attribute.items(), depth + 1);
      }
      out.write(indent + "</" + element + ">\n");
    }
  }

  private void xmlAttribute(String name, String value) throws IOException {
    out.append(' ').append(name).write("=\"");
    int written = 0;
    for (int i = 0; i < value.length(); i++) {
      String escape = escape(value.charAt(i));
      if (escape != null) {
        out.write(value, written, i - written);
        out.write(escape);
        written = i + 1;
      }
    }
    out.write(value, written, value.length() - written);
    out.write('"');
  }

  private static @Nullable String escape(char c) {
    return switch (c) {
      case '&' -> "&amp;";
      case '<' -> "&lt;";
      case '>' -> "&gt;";
      case '"' -> "&quot;";
      case '\t', '\n', '\r' -> "&#" + (int) c + ";";
      // XML 1.0 has no way at all to write the other C0 controls, or the last two characters.
      default ->
          c < ' ' || c >= '\uFFFE'
              ? "\uFFFD"
              : Character.isISOControl(c) ? "&#" + (int) c + ";" : null;
    };
  }

  private String dateTime(Instant instant) {
    ZoneOffset offset = zone.getRules().getOffset(instant);
    int seconds = offset.getTotalSeconds();
    String text =
        seconds % 60 != 0 || Math.abs(seconds) > LARGEST_OFFSET
            ? ValueText.of(instant)
            : ValueText.of(instant.plusSeconds(seconds)).replace("Z", offset.getId());
    // ISO 8601 puts a plus before a year of five digits, and XML Schema forbids it.
    return text.startsWith("+") ? text.substring(1) : text;
  }
}
