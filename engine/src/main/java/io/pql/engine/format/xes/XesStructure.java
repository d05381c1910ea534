package io.pql.engine.format.xes;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.format.spi.Encodings;
import io.pql.engine.format.spi.Pointers;
import io.pql.engine.store.BadLogException;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Finds the traces and events of a document. Reading and deleting both walk with this class, so
 * they cannot disagree about which event is the n-th.
 */
abstract class XesStructure {
  /** Children of a root {@code <log>} that give away an object-centric log. */
  private static final Set<String> OCEL =
      Set.of("events", "objects", "event-types", "object-types");

  final XmlScanner scanner;
  final ElementCursor cursor;

  XesStructure(InputStream document, Oddities oddities, Cancellation cancellation)
      throws IOException {
    scanner = new XmlScanner(Encodings.asUtf8(document), cancellation);
    cursor = new ElementCursor(scanner, oddities);
  }

  /** The cursor has entered the root. */
  abstract void startLog() throws IOException;

  /** The cursor has entered a trace. */
  abstract void startTrace() throws IOException;

  abstract void endTrace() throws IOException;

  /**
   * The cursor has entered an event, which is {@code loose} if no trace holds it. Must leave it.
   */
  abstract void event(boolean loose) throws IOException;

  /** The cursor has entered any other child of the log or of a trace. Must leave it. */
  abstract void other(Scope parent) throws IOException;

  final void walk() throws IOException {
    enterRoot();
    startLog();
    while (cursor.nextChild()) {
      if (cursor.element() == Element.TRACE) {
        walkTrace();
      } else if (cursor.element() == Element.EVENT) {
        event(true);
      } else if (OCEL.contains(cursor.name())) {
        throw scanner.error("this is not an XES log but looks like OCEL; flatten it to XES first");
      } else {
        other(Scope.LOG);
      }
    }
    if (cursor.nextChild() || cursor.sawOuterText()) {
      throw scanner.error("there is more after </log>; a file holds one log");
    }
  }

  private void walkTrace() throws IOException {
    startTrace();
    while (cursor.nextChild()) {
      if (cursor.element() == Element.EVENT) {
        event(false);
      } else {
        other(Scope.TRACE);
      }
    }
    endTrace();
  }

  private void enterRoot() throws IOException {
    String head = scanner.head().strip();
    if (!head.isEmpty() && !head.startsWith("<")) {
      throw BadLogException.at(1, "this is not an XES log: " + explainOtherThanXml(head));
    }
    if (!cursor.nextChild()) {
      throw BadLogException.at(0, "the file is empty; it holds no log");
    }
    if (cursor.element() != Element.LOG) {
      String guess =
          switch (cursor.name().toLowerCase(Locale.ROOT)) {
            case "workflowlog" -> "; it looks like MXML, which ProM can convert to XES";
            case "html", "head", "body" ->
                "; it looks like a web page (HTML), so the download may have failed";
            default -> "";
          };
      throw scanner.error(
          "this is not an XES log: its root is "
              + Oddities.quote(cursor.name())
              + ", not 'log'"
              + guess);
    }
  }

  private static String explainOtherThanXml(String head) {
    String pointer = Pointers.explain(head);
    if (pointer != null) {
      return pointer;
    }
    for (Map.Entry<String, String> packer :
        Map.of(
                "BZh",
                "bzip2",
                "\u00FD7zXZ",
                "XZ",
                "(\u00B5/\u00FD",
                "Zstandard",
                "7z\u00BC\u00AF",
                "7-Zip",
                "Rar!",
                "RAR")
            .entrySet()) {
      if (head.startsWith(packer.getKey())) {
        return "it is packed with " + packer.getValue() + ", which is not supported; unpack it";
      }
    }
    boolean json = head.startsWith("{") || head.startsWith("[");
    boolean binary = head.chars().anyMatch(c -> c < '\t');
    return "it is not XML but looks like "
        + (binary ? "binary data" : json ? "JSON, perhaps OCEL" : "CSV or plain text")
        + "; convert it to XES";
  }
}
