package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Oddities;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.LogLimits;
import io.pql.engine.value.TextIds;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Walks the elements of a document: names them, and checks that they nest and close. */
final class ElementCursor {
  private final XmlScanner scanner;
  private final Oddities oddities;
  private final TextIds nameIds = new TextIds();
  private final List<String> names = new ArrayList<>();
  private Element[] elements = new Element[16];

  /** The last name seen with each first letter and length, which is nearly always the next too. */
  private final int[] guesses = new int[256];

  private final Namespaces namespaces = new Namespaces();
  private Namespaces.Prefix[] prefixes = new Namespaces.Prefix[elements.length];

  private final int[] open = new int[LogLimits.MAX_DEPTH];
  private int depth;
  private int current;
  private boolean empty;

  private int text;

  ElementCursor(XmlScanner scanner, Oddities oddities) {
    this.scanner = scanner;
    this.oddities = oddities;
  }

  /**
   * Enters the next child of the innermost open element. If there is none, leaves that element and
   * returns false.
   */
  boolean nextChild() throws IOException {
    if (empty) {
      empty = false;
      namespaces.leave(--depth);
      return false;
    }
    XmlScanner.Token token = scanner.next();
    text = scanner.takeText();
    if (text != 0 && depth > 0) {
      checkText();
    }
    if (token == XmlScanner.Token.EOF) {
      if (depth > 0) {
        throw scanner.error(
            "the file is truncated: it ends inside <" + names.get(open[depth - 1]) + ">");
      }
      return false;
    }
    current = identifyName();
    if (token == XmlScanner.Token.END) {
      if (depth == 0 || open[--depth] != current) {
        throw scanner.error(
            "the XML is not well-formed: </"
                + name()
                + "> does not close the element that is open");
      }
      namespaces.leave(depth);
      return false;
    }
    if (depth == open.length) {
      throw BadLogException.limit(scanner.line(), "elements are nested too deeply", open.length);
    }
    namespaces.enter(scanner, prefixes[current], depth);
    open[depth++] = current;
    empty = token == XmlScanner.Token.EMPTY;
    return true;
  }

  /** XES has no text between its tags, so any may be what is left of some that are lost. */
  private void checkText() throws BadLogException {
    if ((text & XmlScanner.ZERO) != 0) {
      throw scanner.error(
          "the file is damaged: there are zero bytes before this line; copy or download it again");
    }
    Element parent = elementOf(open[depth - 1]);
    if (parent != Element.OTHER && (text & XmlScanner.REFERENCE) != 0) {
      throw scanner.error(
          "an entity before this line needs the file's DTD, and DTDs are never read");
    } else if (parent != Element.OTHER) {
      oddities.add("there is text between tags, which was skipped", scanner.line(), null);
    }
  }

  /** Whether there was text before the last tag, or before the document's end. */
  boolean sawText() {
    return (text & ~XmlScanner.ZERO) != 0;
  }

  /** Whether tags mean what they meant before, so that {@link #enter} and {@link #leave} do. */
  boolean canSkipScanning() {
    return !empty && namespaces.areSettled();
  }

  /** Enters a trace or event whose tag declares nothing, given its {@link #nameId}. */
  void enter(int name) {
    open[depth++] = name;
  }

  /** Leaves the innermost open element, if it has this name. */
  boolean leave(int name) {
    if (open[depth - 1] != name) {
      return false;
    }
    depth--;
    return true;
  }

  /** How many elements are open. */
  int depth() {
    return depth;
  }

  /** Leaves the innermost open element, past all that it holds. */
  void skip() throws IOException {
    while (nextChild()) {
      skip();
    }
  }

  Element element() {
    return elementOf(current);
  }

  private Element elementOf(int name) {
    return prefixes[name].isXes ? elements[name] : Element.OTHER;
  }

  boolean hasSeenAPrefix() {
    return namespaces.areInUse();
  }

  int nameId() {
    return current;
  }

  String name() {
    return names.get(current);
  }

  /** Whether the element just entered is written as one tag. */
  boolean isEmpty() {
    return empty;
  }

  private int identifyName() throws BadLogException {
    byte[] bytes = scanner.buffer();
    int start = scanner.nameStart();
    int end = scanner.nameEnd();
    int slot = (bytes[start] * 8 + end - start) & 0xFF;
    if (names.isEmpty() || !nameIds.matches(guesses[slot], bytes, start, end)) {
      guesses[slot] = nameIds.idOf(bytes, start, end);
      if (guesses[slot] == names.size()) {
        addName(new String(bytes, start, end - start, UTF_8));
      }
    }
    return guesses[slot];
  }

  private void addName(String name) throws BadLogException {
    if (names.size() == LogLimits.MAX_KEYS || nameIds.bytes().size() > LogLimits.MAX_VALUE_BYTES) {
      throw BadLogException.heapLimit(
          scanner.line(), "there are too many different elements", LogLimits.MAX_KEYS);
    }
    int colon = name.indexOf(':');
    if (names.size() == elements.length) {
      elements = Arrays.copyOf(elements, 2 * names.size());
      prefixes = Arrays.copyOf(prefixes, elements.length);
    }
    elements[names.size()] = Element.named(name.substring(colon + 1));
    prefixes[names.size()] = namespaces.prefix(name.substring(0, Math.max(0, colon)));
    names.add(name);
  }
}
