package io.pql.engine.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.TextIds;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads attribute elements: their keys, their values by type, and what is nested in them. */
final class AttributeReader {
  private static final byte[] KEY = "key".getBytes(UTF_8);
  private static final byte[] VALUE = "value".getBytes(UTF_8);

  /** A key at one scope, and the key that followed it last time: events repeat their layout. */
  private static final class Key {
    final int id;
    final String name;
    final XesHandler.KeyHandler values;
    Key successor = this;

    Key(int id, String name, XesHandler.KeyHandler values) {
      this.id = id;
      this.name = name;
      this.values = values;
    }
  }

  private static final class Keys {
    final TextIds ids = new TextIds();
    final List<Key> byId = new ArrayList<>();
    int last = -1;
  }

  private final XmlScanner scanner;
  private final ElementCursor cursor;
  private final XesHandler handler;
  private final Oddities oddities;
  private final XmlValue key;
  private final XmlValue value;
  private final ScalarParser parser = new ScalarParser();
  private final AttributeCodec tree = new AttributeCodec();
  private final Keys[] keysByScope = {new Keys(), new Keys(), new Keys()};

  private int keyAttribute;
  private int valueAttribute;

  AttributeReader(XmlScanner scanner, ElementCursor cursor, XesHandler handler, Oddities oddities) {
    this.scanner = scanner;
    this.cursor = cursor;
    this.handler = handler;
    this.oddities = oddities;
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
    if (!known.values.start()) {
      oddities.add(
          describe(scope, known) + " is a duplicate key; the last value was kept",
          scanner.line(),
          null);
    }
    if (element == Element.LIST || element == Element.CONTAINER) {
      tree.clear();
      readTree(element, Kinds.NULL);
      known.values.text(element.kind, tree.bytes(), 0, tree.size());
      return;
    }
    byte kind = parseValue(element);
    if (Kinds.isInDictionary(kind)) {
      known.values.text(kind, value.bytes(), value.start(), value.end());
    } else if (Kinds.isNull(kind)) {
      known.values.missing(element.kind);
      if (kind == ScalarParser.INVALID) {
        warnOfValue(describe(scope, known), element);
      }
    } else {
      known.values.number(kind, parser.bits());
    }
    if (cursor.isEmpty()) {
      cursor.skip();
    } else {
      tree.clear();
      if (readTree(element, kind)) {
        known.values.nested(tree.bytes(), 0, tree.size());
      }
    }
  }

  /** Reads the element that the cursor has entered as an object; null if it is no attribute. */
  @Nullable Attribute readWhole() throws IOException {
    tree.clear();
    return readChild(false) ? AttributeCodec.decode(tree.bytes()) : null;
  }

  /** The XML attributes of the current tag, by name without any namespace prefix. */
  Map<String, String> xmlAttributes() throws XesException {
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

  private void findKeyAndValue() throws XesException {
    keyAttribute = 0;
    valueAttribute = 1;
    if (scanner.attributeCount() != 2
        || !scanner.attributeIs(0, KEY)
        || !scanner.attributeIs(1, VALUE)) {
      keyAttribute = find(KEY, "key");
      valueAttribute = find(VALUE, "value");
    }
  }

  private int find(byte[] name, String localName) throws XesException {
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

  private Key lookUp(Scope scope) throws XesException {
    Keys keys = keysByScope[scope.depth()];
    Key previous = keys.last < 0 ? null : keys.byId.get(keys.last);
    if (previous != null
        && keys.ids.matches(previous.successor.id, key.bytes(), key.start(), key.end())) {
      keys.last = previous.successor.id;
      return previous.successor;
    }
    keys.last = keys.ids.idOf(key.bytes(), key.start(), key.end());
    if (keys.last == keys.byId.size()) {
      if (keys.last == XesLimits.MAX_KEYS || keys.ids.bytes().size() > XesLimits.MAX_VALUE_BYTES) {
        throw XesException.limit(
            scanner.line(),
            "the " + scope + " scope has too many different keys",
            XesLimits.MAX_KEYS);
      }
      keys.byId.add(new Key(keys.last, key.text(), handler.key(scope, key.text())));
    }
    Key found = keys.byId.get(keys.last);
    if (previous != null) {
      previous.successor = found;
    }
    return found;
  }

  private byte parseValue(Element element) throws XesException {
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
      oddities.add(
          subject + " is not a valid " + Kinds.elementName(element.kind) + " and was read as null",
          scanner.line(),
          value.text());
    }
  }

  private static String describe(Scope scope, Key key) {
    return scope + " attribute '" + key.name + "'";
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
      warnOfValue("a nested or global attribute", element);
    }
    readTree(element, kind);
    if (tree.size() > XesLimits.MAX_VALUE_BYTES) {
      throw XesException.limit(
          scanner.line(),
          "an attribute with all that is nested in it has too many bytes",
          XesLimits.MAX_VALUE_BYTES);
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
