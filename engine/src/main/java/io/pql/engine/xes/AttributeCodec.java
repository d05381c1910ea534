package io.pql.engine.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.value.ByteList;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An attribute tree as bytes, so that it can be a dictionary entry. An attribute is its kind, its
 * key, at most one of {@code TEXT} and {@code NUMBER}, its children, and {@code END}.
 */
public final class AttributeCodec {
  private static final byte END = -1;
  private static final byte TEXT = -2;
  private static final byte NUMBER = -3;

  /** A list has a {@code <values>} element; without one, all its children are items. */
  private static final byte VALUES = -4;

  /** The next child stood inside {@code <values>}. */
  private static final byte ITEM = -5;

  private final ByteList out = new ByteList();

  void clear() {
    out.clear();
  }

  byte[] bytes() {
    return out.array();
  }

  int size() {
    return out.size();
  }

  void start(byte kind, byte[] key, int from, int to) {
    out.add(kind);
    sized(key, from, to);
  }

  void text(byte[] utf8, int from, int to) {
    out.add(TEXT);
    sized(utf8, from, to);
  }

  void number(long bits) {
    out.add(NUMBER);
    out.addNumber(bits, Long.BYTES);
  }

  void values() {
    out.add(VALUES);
  }

  void item() {
    out.add(ITEM);
  }

  void end() {
    out.add(END);
  }

  private void sized(byte[] bytes, int from, int to) {
    out.addNumber(to - from, Integer.BYTES);
    out.add(bytes, from, to);
  }

  public static byte[] encode(Attribute attribute) {
    AttributeCodec codec = new AttributeCodec();
    codec.write(attribute);
    return Arrays.copyOf(codec.bytes(), codec.size());
  }

  private void write(Attribute attribute) {
    byte[] key = attribute.key().getBytes(UTF_8);
    start(attribute.kind(), key, 0, key.length);
    Vector value = new Vector(1, new Dictionaries());
    value.setBoxed(0, attribute.value());
    if (value.isComputed(0)) {
      text(value.bytes(0), 0, value.bytes(0).length);
    } else if (!value.isNull(0)) {
      number(value.bits[0]);
    }
    values();
    for (Attribute item : attribute.items()) {
      item();
      write(item);
    }
    for (Attribute child : attribute.children()) {
      write(child);
    }
    end();
  }

  public static Attribute decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return decode(in.get(), in, new Vector(1, new Dictionaries()));
  }

  private static Attribute decode(byte kind, ByteBuffer in, Vector scratch) {
    String key = string(in);
    Object value = null;
    boolean hasValues = false;
    List<Attribute> items = new ArrayList<>();
    List<Attribute> children = new ArrayList<>();
    for (byte marker = in.get(); marker != END; marker = in.get()) {
      switch (marker) {
        case TEXT -> value = string(in);
        case NUMBER -> {
          scratch.set(0, kind, in.getLong());
          value = scratch.boxed(0);
        }
        case VALUES -> hasValues = true;
        case ITEM -> items.add(decode(in.get(), in, scratch));
        default -> children.add(decode(marker, in, scratch));
      }
    }
    if (kind == Kinds.CONTAINER || (kind == Kinds.LIST && !hasValues)) {
      items.addAll(children);
      children.clear();
    }
    return new Attribute(key, kind, value, List.copyOf(items), List.copyOf(children));
  }

  private static String string(ByteBuffer in) {
    byte[] utf8 = new byte[in.getInt()];
    in.get(utf8);
    return new String(utf8, UTF_8);
  }
}
