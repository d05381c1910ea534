package io.pql.conformance;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.deckfour.xes.factory.XFactoryNaiveImpl;
import org.deckfour.xes.in.XesXmlParser;
import org.deckfour.xes.model.XAttributable;
import org.deckfour.xes.model.XAttribute;
import org.deckfour.xes.model.XAttributeBoolean;
import org.deckfour.xes.model.XAttributeCollection;
import org.deckfour.xes.model.XAttributeContinuous;
import org.deckfour.xes.model.XAttributeDiscrete;
import org.deckfour.xes.model.XAttributeID;
import org.deckfour.xes.model.XAttributeTimestamp;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;

/**
 * OpenXES, as a second reader. It would download the extensions of every log, so that is blocked.
 */
final class OpenXes {
  static {
    URL.setURLStreamHandlerFactory(
        protocol ->
            !Set.of("http", "https", "ftp").contains(protocol)
                ? null
                : new URLStreamHandler() {
                  @Override
                  protected URLConnection openConnection(URL url) throws IOException {
                    throw new IOException("tests do not use the network: " + url);
                  }
                });
  }

  private OpenXes() {}

  /** The log in a file, or null if OpenXES cannot read it. */
  static synchronized XLog read(Path file) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    // It prints a stack trace for each extension that it cannot download.
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    System.setErr(System.out);
    try {
      return new XesXmlParser(new XFactoryNaiveImpl())
          .parse(new ByteArrayInputStream(Xes.xml(file)))
          .get(0);
    } catch (Exception e) {
      return null;
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
  }

  static Object valueOf(XAttribute attribute) {
    if (attribute instanceof XAttributeDiscrete number) {
      return number.getValue();
    } else if (attribute instanceof XAttributeContinuous number) {
      return number.getValue();
    } else if (attribute instanceof XAttributeBoolean truth) {
      return truth.getValue();
    } else if (attribute instanceof XAttributeTimestamp time) {
      return Instant.ofEpochMilli(time.getValueMillis());
    }
    return attribute instanceof XAttributeID id
        ? id.getValue().toString().toLowerCase(Locale.ROOT)
        : attribute.toString();
  }

  /** The log, then each trace followed by its events. */
  static List<XAttributable> components(XLog log) {
    List<XAttributable> all = new ArrayList<>(List.of(log));
    for (XTrace trace : log) {
      all.add(trace);
      all.addAll(trace);
    }
    return all;
  }

  /** All that a component holds, with nested attributes, in a form that can be compared. */
  static String describe(XAttributable owner) {
    StringJoiner text = new StringJoiner(", ", owner instanceof XEvent ? "event{" : "{", "}");
    for (XAttribute attribute : new TreeMap<>(owner.getAttributes()).values()) {
      text.add(
          attribute.getKey()
              + "="
              + attribute.getClass().getSimpleName()
              + ":"
              + (attribute instanceof XAttributeCollection ? "" : valueOf(attribute))
              + (attribute.hasAttributes() ? describe(attribute) : ""));
    }
    return text.toString();
  }
}
