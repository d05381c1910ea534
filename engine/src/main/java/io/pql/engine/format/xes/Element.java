package io.pql.engine.format.xes;

import io.pql.engine.value.Kinds;
import java.util.Locale;

/** The elements of XES. */
enum Element {
  STRING(Kinds.STRING),
  DATE(Kinds.DATE),
  INT(Kinds.INT),
  FLOAT(Kinds.FLOAT),
  BOOLEAN(Kinds.BOOLEAN),
  ID(Kinds.UUID),
  LIST(Kinds.LIST),
  CONTAINER(Kinds.CONTAINER),
  VALUES(Kinds.NULL),
  EVENT(Kinds.NULL),
  TRACE(Kinds.NULL),
  LOG(Kinds.NULL),
  EXTENSION(Kinds.NULL),
  GLOBAL(Kinds.NULL),
  CLASSIFIER(Kinds.NULL),
  OTHER(Kinds.NULL);

  /** The kind of value that an attribute element declares. */
  final byte kind;

  Element(byte kind) {
    this.kind = kind;
  }

  boolean isAttribute() {
    return kind != Kinds.NULL;
  }

  static Element named(String localName) {
    for (Element element : values()) {
      if (element.name().toLowerCase(Locale.ROOT).equals(localName)) {
        return element;
      }
    }
    return OTHER;
  }
}
