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
   * The cursor has entered an event, which is {@code loose} if no trace holds it. Returns whether
   * to walk it; if not, must leave it.
   */
  abstract boolean startEvent(boolean loose) throws IOException;

  /** The cursor has left an event that was walked, and is in its parent. */
  abstract void endEvent(Scope parent) throws IOException;

  /** The cursor has entered any other child of a component. Must leave it. */
  abstract void other(Scope parent) throws IOException;

  /** The cursor is between the children of a component. May move on, and tells into which scope. */
  abstract Scope between(Scope parent) throws IOException;

  final void walk() throws IOException {
    enterRoot();
    startLog();
    Scope scope = Scope.LOG;
    while (cursor.depth() > 0) {
      scope = between(scope);
      scope = cursor.nextChild() ? enterChild(scope) : leave(scope);
    }
    if (cursor.nextChild() || cursor.sawText()) {
      throw scanner.error("there is more after </log>; a file holds one log");
    }
  }

  private Scope enterChild(Scope parent) throws IOException {
    if (cursor.element() == Element.EVENT && parent != Scope.EVENT) {
      return startEvent(parent == Scope.LOG) ? Scope.EVENT : parent;
    } else if (cursor.element() == Element.TRACE && parent == Scope.LOG) {
      startTrace();
      return Scope.TRACE;
    } else if (parent == Scope.LOG && OCEL.contains(cursor.name())) {
      throw scanner.error("this is not an XES log but looks like OCEL; flatten it to XES first");
    }
    other(parent);
    return parent;
  }

  private Scope leave(Scope ended) throws IOException {
    Scope parent = cursor.depth() > 1 ? Scope.TRACE : Scope.LOG;
    if (ended == Scope.EVENT) {
      endEvent(parent);
    } else if (ended == Scope.TRACE) {
      endTrace();
    }
    return parent;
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
