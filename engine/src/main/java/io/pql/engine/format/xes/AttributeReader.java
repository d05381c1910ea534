package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Oddities;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.LogHandler;
import io.pql.engine.store.LogLimits;
import io.pql.engine.value.Attribute;
import io.pql.engine.value.AttributeCodec;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ScalarParser;
import io.pql.engine.value.TextIds;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads attribute elements: their keys, their values by type, and what is nested in them. */
final class AttributeReader {
  private static final byte[] KEY = "key".getBytes(UTF_8);
  private static final byte[] VALUE = "value".getBytes(UTF_8);

  /** The keys that have been seen at one scope. */
  private static final class Seen {
    final TextIds keyIds = new TextIds();
    final List<Key> keys = new ArrayList<>();
  }

  private final XmlScanner scanner;
  private final ElementCursor cursor;
  private final LogHandler handler;
  private final Oddities oddities;
  private final Batch batch;
  private final FamiliarTags familiar;
  private final XmlValue key;
  private final XmlValue value;
  private final ScalarParser parser = new ScalarParser();
  private final AttributeCodec tree = new AttributeCodec();
  private final Seen[] seenByScope = {new Seen(), new Seen(), new Seen()};

  private int keyAttribute;
  private int valueAttribute;

  /** The attribute whose tree is being read; null inside a global. */
  private @Nullable Key top;

  private Scope globalScope = Scope.EVENT;

  AttributeReader(
      XmlScanner scanner,
      ElementCursor cursor,
      LogHandler handler,
      Oddities oddities,
      Batch batch,
      FamiliarTags familiar) {
    this.scanner = scanner;
    this.cursor = cursor;
    this.handler = handler;
    this.oddities = oddities;
    this.batch = batch;
    this.familiar = familiar;
    this.key = new XmlValue(scanner, oddities);
    this.value = new XmlValue(scanner, oddities);
  }

  /** Reads the element that the cursor has entered as an attribute of the current component. */
  void read(Scope scope) throws IOException {
    Element element = cursor.element();
    if (!element.isAttribute()) {
      skipUnknown();
      return;
    }
    findKeyAndValue();
    if (keyAttribute < 0 || key.read(keyAttribute).start() == key.end()) {
      oddities.add(
          "an attribute of the " + scope + " has no key and was left out", scanner.line(), null);
      cursor.skip();
      return;
    }
    Key known = lookUp(scope);
    top = known;
    start(known);
    if (element == Element.LIST || element == Element.CONTAINER) {
      readTree(element, Kinds.NULL);
      known.values.text(element.kind, tree.bytes(), 0, tree.size());
      tree.clear();
      return;
    }
    byte kind = readScalar(known, element);
    if (cursor.isEmpty()) {
      if (scope != Scope.LOG && valueAttribute == XmlScanner.LAST_OF_TWO && !key.isOdd()) {
        familiar.learnAttribute(known, element.kind);
      }
      cursor.skip();
    } else {
      if (readTree(element, kind)) {
        known.values.nested(tree.bytes(), 0, tree.size());
      }
      tree.clear();
    }
  }

  private void start(Key known) {
    if (!batch.claim(known)) {
      known.values.remove();
      oddities.add(
          known.describe() + " is a duplicate key; the last value was kept", scanner.line(), null);
    }
  }

  private byte readScalar(Key known, Element element) throws IOException {
    byte kind = parseValue(element);
    if (Kinds.isInDictionary(kind)) {
      known.values.text(kind, value.bytes(), value.start(), value.end());
    } else if (Kinds.isNull(kind)) {
      known.values.missing(element.kind);
      if (kind == ScalarParser.INVALID) {
        warnOfValue(known.describe(), element);
      }
    } else {
      known.values.number(kind, parser.bits());
    }
    return kind;
  }

  /** Reads the element that the cursor has entered as an object; null if it is no attribute. */
  @Nullable Attribute readGlobal(Scope scope) throws IOException {
    top = null;
    globalScope = scope;
    Attribute global =
        readChild(false)
            ? AttributeCodec.decode(ByteBuffer.wrap(Arrays.copyOf(tree.bytes(), tree.size())))
            : null;
    tree.clear();
    return global;
  }

  private String owner() {
    return top == null ? "the " + globalScope + " globals" : top.describe();
  }

  /** The XML attributes of the current tag, by name without any namespace prefix. */
  Map<String, String> xmlAttributes() throws BadLogException {
    Map<String, String> all = new HashMap<>();
    for (int i = 0; i < scanner.attributeCount(); i++) {
      all.put(localName(i), value.read(i).text());
    }
    return all;
  }

  private String localName(int attribute) {
    String name = scanner.attributeName(attribute);
    return name.startsWith("xmlns:") ? name : name.substring(name.indexOf(':') + 1);
  }

  private void findKeyAndValue() throws BadLogException {
    keyAttribute = 0;
    valueAttribute = 1;
    if (scanner.attributeCount() != 2
        || !scanner.attributeIs(0, KEY)
        || !scanner.attributeIs(1, VALUE)) {
      keyAttribute = find(KEY, "key");
      valueAttribute = find(VALUE, "value");
    }
  }

  private int find(byte[] name, String localName) throws BadLogException {
    int found = -1;
    for (int i = 0; i < scanner.attributeCount(); i++) {
      if (scanner.attributeIs(i, name)) {
        if (found >= 0) {
          throw scanner.error("the XML is not well-formed: a tag has '" + localName + "' twice");
        }
        found = i;
      }
    }
    for (int i = 0; found < 0 && i < scanner.attributeCount(); i++) {
      found = localName(i).equals(localName) ? i : -1;
    }
    return found;
  }

  private Key lookUp(Scope scope) throws BadLogException {
    Seen seen = seenByScope[scope.depth()];
    int id = seen.keyIds.idOf(key.bytes(), key.start(), key.end());
    if (id == seen.keys.size()) {
      if (id == LogLimits.MAX_KEYS || seen.keyIds.bytes().size() > LogLimits.MAX_VALUE_BYTES) {
        throw BadLogException.heapLimit(
            scanner.line(),
            "the " + scope + " scope has too many different keys",
            LogLimits.MAX_KEYS);
      }
      seen.keys.add(new Key(scope, key.text(), handler.key(scope, key.text())));
    }
    return seen.keys.get(id);
  }

  private byte parseValue(Element element) throws BadLogException {
    if (valueAttribute < 0) {
      return ScalarParser.INVALID;
    }
    value.read(valueAttribute);
    return element == Element.STRING
        ? Kinds.STRING
        : parser.parse(element.kind, value.bytes(), value.start(), value.end());
  }

  private void warnOfValue(String subject, Element element) {
    if (valueAttribute < 0) {
      oddities.add(subject + " has no value and was read as null", scanner.line(), null);
    } else {
      Key.warnOfInvalid(oddities, subject, element.kind, scanner.line(), value.text());
    }
  }

  /** Encodes the current element, whose key and value are parsed; tells if it has children. */
  private boolean readTree(Element element, byte kind) throws IOException {
    boolean keyed = keyAttribute >= 0;
    byte stored = Kinds.isNull(kind) ? element.kind : kind;
    tree.start(stored, key.bytes(), keyed ? key.start() : 0, keyed ? key.end() : 0);
    if (Kinds.isInDictionary(kind)) {
      tree.text(value.bytes(), value.start(), value.end());
    } else if (!Kinds.isNull(kind)) {
      tree.number(parser.bits());
    }
    boolean hasChildren = false;
    while (cursor.nextChild()) {
      if (cursor.element() == Element.VALUES) {
        tree.values();
        while (cursor.nextChild()) {
          hasChildren |= readChild(element == Element.LIST);
        }
      } else {
        hasChildren |= readChild(false);
      }
    }
    tree.end();
    return hasChildren;
  }

  private boolean readChild(boolean listItem) throws IOException {
    Element element = cursor.element();
    if (!element.isAttribute()) {
      skipUnknown();
      return false;
    }
    if (listItem) {
      tree.item();
    }
    findKeyAndValue();
    if (keyAttribute >= 0) {
      key.read(keyAttribute);
    }
    byte kind =
        element == Element.LIST || element == Element.CONTAINER ? Kinds.NULL : parseValue(element);
    if (kind == ScalarParser.INVALID) {
      String name =
          keyAttribute < 0 ? "an attribute without a key" : "attribute '" + key.text() + "'";
      warnOfValue(name + (top == null ? " of " : " nested in ") + owner(), element);
    }
    readTree(element, kind);
    if (tree.size() > LogLimits.MAX_TREE_BYTES) {
      throw BadLogException.heapLimit(
          scanner.line(),
          owner() + " has too many bytes with all that is nested in it",
          LogLimits.MAX_TREE_BYTES);
    }
    return true;
  }

  private void skipUnknown() throws IOException {
    Element element = cursor.element();
    if (element == Element.TRACE || element == Element.EVENT || element == Element.LOG) {
      throw scanner.error(
          "<"
              + cursor.name()
              + "> cannot stand here; a log holds traces, and a trace holds events");
    }
    oddities.add(
        "the element "
            + Oddities.quote(cursor.name())
            + " is not part of XES here and was skipped with all it holds",
        scanner.line(),
        null);
    cursor.skip();
  }
}
